"""Results as Markdown tables and as scaling curves, and their place in the manual."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from pathlib import Path
from textwrap import fill

from .results import MeasuredRow, Results, RoundTrip, Timing

# A peer's column shows the quickest of its engines.
_COLUMNS = {
    "SymPy": ("sympy-gmpy", "sympy-flint"),
    "Expr": ("sympy-expr",),
    "PARI": ("pari", "pari-reduced"),
    "Singular": ("singular",),
    "other": ("fmpq_poly", "pywt"),
}
_OTHERS = {"fmpq_poly": "`fmpq_poly`", "pywt": "PyWavelets"}
_HEADS = {
    "peers": ["work", "exactwave", *_COLUMNS, "aim"],
    "commands": ["`exactwave`", "time", "units", "aim"],
    "targets": ["work", "time", "aim", "peak memory", "longest integer"],
    "ratios": ["cost", "ratio", "aim"],
    "growth": ["work", "time", "time ×", "output ×", "longest integer", "peak memory"],
    "round-trip": ["family", "banks", "largest constant", "float32", "float64", "PyWavelets, float64"],
    "release": ["work", "now", "last release", "ratio"],
}
PARTS = tuple(_HEADS)
_NOISE = 1.15  # two timings of one job may differ by this factor


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _head(titles: list[str]) -> str:
    return f"{_row(titles)}\n{_row(['---'] * len(titles))}"


def head(part: str) -> str:
    """The first two lines of a table."""
    return _head(_HEADS[part])


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else f"{value:#.2g}".rstrip(".")


def _duration(seconds: float) -> str:
    unit, name = next(pair for pair in ((1, "s"), (1e-3, "ms"), (1e-6, "µs")) if seconds >= pair[0] or pair[0] == 1e-6)
    return f"{_figure(seconds / unit)} {name}"


def _time(timing: Timing) -> str:
    return f"> {timing.timeout:g} s" if timing.timeout else _duration(timing.seconds) if timing.seconds else "failed"


def _best(timings: dict[str, Timing], engines: Iterable[str]) -> float | None:
    """The least time of some engines. One that was stopped counts with the time that it was given."""
    return min(filter(None, (timings[e].seconds or timings[e].timeout for e in engines if e in timings)), default=None)


def _ratio(line: MeasuredRow, engines: tuple[str, ...]) -> tuple[float, bool] | None:
    """A peer's time over exactwave's, on the kind of input where that is least; and whether the peer was stopped."""
    ratios = [
        (theirs / ours, all(timings[engine].timeout for engine in engines if engine in timings))
        for timings in line.kinds
        if (theirs := _best(timings, engines)) and (ours := timings["exactwave"].seconds)
    ]
    return min(ratios, default=None)


def _peers(line: MeasuredRow) -> tuple[list[str], bool]:
    other = next((title for engine, title in _OTHERS.items() if engine in line.kinds[0]), "")
    cells, falls_short = [line.name, " / ".join(_time(timings["exactwave"]) for timings in line.kinds)], False
    for column, engines in _COLUMNS.items():
        cell = ""
        if found := _ratio(line, engines):
            (ratio, is_bound), aim = found, line.aims.get(column, 0)
            cell = _marked(_times(ratio, is_bound), ratio < aim)
            if column == "other":
                cell += f" {other}"
            falls_short |= ratio < max(aim, 1)
        is_wrong = any(kind[engine].agrees is False for kind in line.kinds for engine in engines if engine in kind)
        cells.append(f"{cell} DISAGREES" if is_wrong else cell)
    aims = ", ".join(f"{aim:,g}× {other if column == 'other' else column}" for column, aim in line.aims.items())
    return [*cells, aims], falls_short


def _times(ratio: float, is_bound: bool) -> str:
    return f"{'> ' if is_bound else ''}{_figure(ratio)}×"


def _marked(cell: str, is_missed: bool) -> str:
    return f"**{cell}**" if is_missed else cell


def _command(line: MeasuredRow) -> tuple[list[str], bool]:
    (ours, unit), aim = line.kinds[0].values(), line.aims[""]
    units = ours.seconds / unit.seconds if ours.seconds and unit.seconds else float("inf")
    return [line.name + ours.note, _time(ours), _marked(_figure(units), units > aim), f"{aim:g}"], units > aim


def _target(line: MeasuredRow) -> tuple[list[str], bool]:
    (timing,), aim = line.kinds[0].values(), line.aims[""]
    is_missed = not timing.seconds or timing.seconds > aim
    sizes = [f"{timing.megabytes:.0f} MB", f"{timing.digits:,} digits"] if timing.seconds else ["", ""]
    return [line.name, _marked(_time(timing), is_missed), _duration(aim), *sizes], is_missed


def _cost_ratio(line: MeasuredRow) -> tuple[list[str], bool]:
    (cost, base), aim = line.kinds[0].values(), line.aims[""]
    ratio = cost.seconds / base.seconds if cost.seconds and base.seconds else float("inf")
    return [line.name, _marked(_figure(ratio), ratio > aim), f"at most {aim:g}"], ratio > aim


def _growth(line: MeasuredRow) -> tuple[list[str], bool]:
    small, large = line.kinds[0].values()
    cells = [line.name, f"{_time(small)} → {_time(large)}"]
    if not small.seconds or not large.seconds:
        return [*cells, "", "", "", ""], True
    time, output = large.seconds / small.seconds, large.characters / small.characters
    is_steep = time > 2 * max(output, 10)
    sizes = f"{small.digits:,} → {large.digits:,}", f"{small.megabytes:.0f} → {large.megabytes:.0f} MB"
    return [*cells, _marked(_figure(time), is_steep), _figure(output), *sizes], is_steep


def _release(line: MeasuredRow) -> tuple[list[str], bool]:
    ratio, is_bound = _ratio(line, ("release",)) or (None, False)
    cell = "" if ratio is None else _marked(_times(ratio, is_bound), ratio * _NOISE < 1)
    return [line.name, *map(_time, line.kinds[0].values()), cell], False


def release_block(lines: list[MeasuredRow], revision: str) -> str:
    """How many rows are faster, level and slower than in a release; and a table of those that are not level."""
    ratios = [(found[0], line) for line in lines if (found := _ratio(line, ("release",)))]
    slower = [line for ratio, line in ratios if ratio * _NOISE < 1]
    faster = [line for ratio, line in ratios if ratio > _NOISE]
    failed = [line for line in lines if _ratio(line, ("release",)) is None]
    summary = (
        f"Of {len(ratios)} rows that were run beside the release {revision}, {len(faster)} are faster, {len(slower)} "
        f"are slower, and {len(ratios) - len(faster) - len(slower)} are within {_NOISE - 1:.0%} of it and not listed."
    )
    rows = [row("release", line) for line in (*failed, *slower, *faster)]
    return "\n".join([fill(summary, 120), "", head("release"), *rows]) if rows else fill(summary, 120)


# For each part, a row's cells, and whether the row calls for its cause.
_CELLS: dict[str, Callable[[MeasuredRow], tuple[list[str], bool]]] = {
    "peers": _peers,
    "commands": _command,
    "targets": _target,
    "ratios": _cost_ratio,
    "growth": _growth,
    "release": _release,
}


def row(part: str, line: MeasuredRow) -> str:
    """One row of a table."""
    return _row(_CELLS[part](line)[0])


def causes(part: str, lines: list[MeasuredRow]) -> str:
    """A table of why rows lose, miss their aim or grow steeply; nothing if none does."""
    groups: dict[str, list[str]] = {}
    for line in lines:
        if _CELLS[part](line)[1]:
            groups.setdefault(line.cause or "not known", []).append(line.name)
    rows = [_row(["; ".join(names), cause]) for cause, names in groups.items()]
    return "\n".join(["", _head(["work", "cause"]), *rows]) if rows else ""


def round_trip_rows(trips: list[RoundTrip]) -> Iterator[str]:
    """The worst figures of each family."""
    for family, group in groupby(trips, key=lambda trip: re.sub(r"[\d.]", "", trip.name)):
        members = [(trip.largest_constant, trip.float32, trip.float64, trip.pywt) for trip in group]
        constant, *errors = map(max, zip(*members))
        yield _row([family, str(len(members)), f"{constant:.2f}", *(f"{error:.1e}" for error in errors)])


def publish(results: Results, page: Path) -> None:
    """Replace what stands between `<!-- bench: PART -->` and `<!-- end -->` in a page, for each part that was run."""
    blocks = {"system": fill(f"The run took {results.seconds / 60:.1f} minutes on: {results.system}.", 120)}
    for part, lines in results.tables.items():
        blocks[part] = "\n".join([head(part), *(row(part, line) for line in lines), causes(part, lines)]).rstrip()
    blocks["release"] = "The last release was not at hand, so nothing was run beside it."
    if "release" in results.tables:
        blocks["release"] = release_block(results.tables["release"], results.release)
    if trips := results.round_trips:
        blocks["round-trip"] = "\n".join([head("round-trip"), *round_trip_rows(trips)])
        long = [trip for trip in trips if trip.name in ("db10", "db20", "db30", "db38", "coif17", "sym20")]
        constants = _row(["exactwave", *(f"{trip.largest_constant:.2f}" for trip in long)])
        blocks["constants"] = f"{_head(['', *(trip.name for trip in long)])}\n{constants}"

    def filled(match: re.Match[str]) -> str:
        return f"<!-- bench: {match[1]} -->\n\n{blocks[match[1]]}\n\n<!-- end -->" if match[1] in blocks else match[0]

    page.write_text(
        re.sub(r"<!-- bench: (\S+) -->.*?<!-- end -->", filled, page.read_text("utf-8"), flags=re.DOTALL), "utf-8"
    )


def draw_curves(lines: list[MeasuredRow], path: Path) -> None:
    """Time against taps on the first kind of input, one panel for each operation and field."""
    panels: dict[str, dict[int, dict[str, Timing]]] = {}
    for line in lines:
        if line.curve:
            panels.setdefault(line.curve[0], {})[line.curve[1]] = line.kinds[0]
    if not panels:
        return
    from matplotlib.figure import Figure

    systems = {"exactwave": ("exactwave",), **{name: _COLUMNS[name] for name in ("PARI", "Singular", "SymPy")}}
    figure = Figure(figsize=(3.2 * len(panels), 3.6), layout="constrained")
    for (title, points), axes in zip(panels.items(), figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]):
        for name, engines in systems.items():
            times = {taps: best for taps, timings in points.items() if (best := _best(timings, engines))}
            axes.loglog(list(times), list(times.values()), "o-", markersize=4, label=name)
        axes.set(title=title, xlabel="taps")
        axes.set_xticks(list(points), map(str, points))
        axes.set_xticks([], minor=True)
    figure.axes[0].set_ylabel("seconds")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(path, dpi=90)
