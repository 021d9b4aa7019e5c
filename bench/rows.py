"""The kinds of row that a module of `bench.features` may list in its `ROWS`, and the jobs that they time.

    ROWS = [
        Target("exact db8, completed", lambda: saved(lambda: exactwave.complete("db8")), aim=2.0),
        Growth("product, 64 → 640 taps", product, 64, 640),  # product(size) builds its inputs, and returns a Job
        Command(["verify", "sym8"], aim=3),
    ]

A job is prepared in a process of its own before the clock starts, so importing a module of rows must cost nothing.
"""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from importlib import import_module
from pkgutil import iter_modules
from subprocess import run
from typing import ClassVar, Generic, TypeVar

from exactwave._cli import main
from exactwave._writing.files import json_text, to_json

from . import PACKAGES, features
from .engines import Job

Size = TypeVar("Size")


def forget() -> None:
    """Empty every cache, so that fields, roots and catalogue banks are built anew."""
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] in PACKAGES:
            for value in vars(module).values():
                if hasattr(type(value), "cache_clear"):  # asking the value would load a module that is imported late
                    value.cache_clear()


def printed(work: Callable[[], object], cold: bool = False) -> Job:
    """Work whose output is measured as the text of its result. If `cold`, every cache is emptied before each run."""
    return Job(work, lambda result: [_in_full(result)], forget if cold else None)


def _in_full(value: object) -> str:
    """A value's whole text. `str` of a container would use its items' `repr`, which cuts a long one short."""
    if is_dataclass(value) and type(value).__str__ is object.__str__:
        value = [getattr(value, field.name) for field in fields(value) if field.repr]
    return ", ".join(map(_in_full, value)) if isinstance(value, list | tuple) else str(value)


def saved(work: Callable[[], object]) -> Job:
    """Work that starts with empty caches, and whose output is measured as the file of its bank or schemes."""
    return Job(work, lambda result: [json_text(to_json(result))], forget)


def python(arguments: Sequence[str], status: int = 0, stdin: str = "") -> Job:
    """A whole process of this Python, which must end with `status`."""

    def work() -> str:
        done = run([sys.executable, *arguments], input=stdin, capture_output=True, text=True)
        if done.returncode != status:
            raise RuntimeError(f"exit status {done.returncode}: {done.stderr}")
        return done.stdout

    return printed(work)


@dataclass(frozen=True)
class Target:
    """One task, and the seconds that it should take. `cause` says why it may take longer."""

    name: str
    prepare: Callable[[], Job]
    aim: float
    cause: str = ""
    part: ClassVar = "targets"
    cases: ClassVar = 1

    def job(self, case: int) -> Job:
        return self.prepare()


@dataclass(frozen=True)
class Growth(Generic[Size]):
    """One algorithm at its usual size and at ten times it. `cause` explains time that grows faster than the output."""

    name: str
    prepare: Callable[[Size], Job]
    small: Size
    large: Size
    cause: str = ""
    part: ClassVar = "growth"
    cases: ClassVar = 2

    def job(self, case: int) -> Job:
        return self.prepare((self.small, self.large)[case])


@dataclass(frozen=True)
class Ratio:
    """What one job costs over what another does, and the most that this should be. A job may measure its own cost."""

    name: str
    prepare: Callable[[], Job]
    prepare_base: Callable[[], Job]
    aim: float
    cause: str = ""
    part: ClassVar = "ratios"
    cases: ClassVar = 2

    def job(self, case: int) -> Job:
        return self.prepare_base() if case else self.prepare()


@dataclass(frozen=True)
class Command:
    """The process `exactwave ARGUMENTS`, run in the repository's root; `aim` is in units of `import sympy`."""

    arguments: Sequence[str]
    aim: float = 3
    title: str = ""
    status: int = 0
    stdin: Callable[[], str] = str
    cause: str = ""
    part: ClassVar = "commands"
    cases: ClassVar = 2

    @property
    def name(self) -> str:
        return self.title or f"`{' '.join(self.arguments)}`"

    def job(self, case: int) -> Job:
        if case:
            return python(["-c", "import sympy"])
        return python(["-m", "exactwave", *self.arguments], self.status, self.stdin())


class Slowest(Command):
    """A command on whichever of PyWavelets' names takes it longest, as one forked run of each finds."""

    @property
    def name(self) -> str:
        return f"`{' '.join([self.arguments[0], 'NAME', *self.arguments[1:]])}`, the slowest of PyWavelets' names"

    def job(self, case: int) -> Job:
        if case:
            return super().job(case)
        import pywt

        lines = [
            [self.arguments[0], name, *self.arguments[1:]] for name in pywt.wavelist(kind="discrete") if name != "dmey"
        ]
        slowest = max(lines, key=_forked_seconds)
        return replace(Command(slowest).job(0), note=f" ({slowest[1]})")


def _forked_seconds(arguments: list[str]) -> float:
    if not (child := os.fork()):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        os._exit(main(arguments))
    _, status, usage = os.wait4(child, 0)
    if status:
        raise RuntimeError(f"exactwave {' '.join(arguments)} failed")
    return usage.ru_utime + usage.ru_stime


Row = Target | Growth | Ratio | Command


def rows_of(area: str) -> Sequence[Row]:
    """The rows of one module."""
    return import_module(f"{features.__name__}.{area}").ROWS


def job(data: tuple[str, int, int]) -> Job:
    """For the worker: one case of the row at a place of a module."""
    area, place, case = data
    return rows_of(area)[place].job(case)


def all_rows() -> Iterator[tuple[str, int, Row]]:
    """Every row, with its module and its place there."""
    for module in iter_modules(features.__path__):
        for place, row in enumerate(rows_of(module.name)):
            yield module.name, place, row
