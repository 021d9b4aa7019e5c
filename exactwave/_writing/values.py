"""The numbers of a refinable function: as text, JSON values or CSV."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import isfinite
from typing import Any

from filterbank import EnclosedNumber, FilterBank, HolderBounds
from filterbank._internal import AnyNumber, Json, Result, decimal_parts, printable
from numfield import Number


@dataclass
class Answers:
    """What was asked of a bank's functions, and found. `wavelet` and `derivative` say whose values these are."""

    bank: FilterBank
    support: tuple[Fraction, Fraction]
    wavelet: int | None
    derivative: int
    point: str = ""
    value: Result | None = None
    grid: Mapping[Fraction, Result] | None = None
    moments: Sequence[Result] = ()
    orders: tuple[int, ...] = ()  # of the derivatives in the connection coefficients: one, or three
    connection: Mapping[Any, AnyNumber] | None = None
    holder: HolderBounds | None = None

    @property
    def is_exact(self) -> bool:
        """Whether no number is known through enclosures only."""
        results = [self.value or Number(0), *self.moments, *(self.connection or {}).values()]
        return all(isinstance(value, Number) for result in results for value in _components(result))

    @property
    def symbol(self) -> str:
        """The name of the function that was asked for, such as phi or psi2''."""
        name = "phi" if self.wavelet is None else f"psi{self.wavelet}"
        return name + _primes(self.derivative)


def _primes(order: int) -> str:
    return "'" * order if order < 4 else f"^({order})"


def _components(result: Result) -> tuple[AnyNumber, ...]:
    return result if isinstance(result, tuple) else (result,)


def _number(value: AnyNumber, digits: int | None) -> str:
    return str(value) if digits is None else value.decimal(digits)


def _key(place: object) -> str:
    """Write a point, a shift, or a pair of shifts such as "-1,2"."""
    return ",".join(map(str, place)) if isinstance(place, tuple) else str(place)


def _connection_heading(orders: tuple[int, ...]) -> tuple[str, str]:
    """Say what is integrated, and the names of the shifts."""
    if len(orders) == 1:
        return f"phi(x - l)*phi{_primes(orders[0])}(x)", "l"
    return "*".join(f"phi{_primes(n)}({x})" for n, x in zip(orders, ("x", "x - l", "x - m"))), "l,m"


def answers_json(answers: Answers, digits: int | None) -> Json:
    """Write the answers as JSON values. Numbers are texts: exact where they can be, or rounded to `digits`."""

    def written(result: Result) -> str | list[str]:
        return [_number(x, digits) for x in result] if isinstance(result, tuple) else _number(result, digits)

    data: Json = {"support": [str(end) for end in answers.support]}
    if answers.value is not None:
        data["value"] = written(answers.value)
    if answers.moments:
        data["moments"] = [written(moment) for moment in answers.moments]
    for key, table in (("grid", answers.grid), ("connection", answers.connection)):
        if table is not None:
            data[key] = {_key(place): written(result) for place, result in table.items()}
    if answers.holder is not None:
        data["holder"] = {key: end if isfinite(end) else None for key, end in answers.holder._asdict().items()}
    return data


def answers_text(answers: Answers, digits: int | None) -> str:
    """Write a line for each number. An exact one that is no whole number has its decimals beside it."""

    def lines(label: str, result: Result) -> list[tuple[str, str]]:
        values = _components(result)
        return [(f"{label} [{k}]" if len(values) > 1 else label, shown(value)) for k, value in enumerate(values, 1)]

    def shown(value: AnyNumber) -> str:
        text = _number(value, digits)
        is_plain = digits or isinstance(value, EnclosedNumber) or (value.is_rational and value.as_fmpq().q == 1)
        return text if is_plain else f"{text}  ~ {value.decimal(10)}"

    rows = [("support of phi", "[{}, {}]".format(*answers.support))]
    if answers.value is not None:
        rows += lines(f"{answers.symbol}({printable(answers.point)})", answers.value)
    for n, moment in enumerate(answers.moments):
        rows += lines(f"moment {n}", moment)
    if answers.connection is not None:
        integrand, shifts = _connection_heading(answers.orders)
        rows.append(("connection", f"the integral of {integrand}"))
        rows += [(f"  {shifts} = {_key(place)}", shown(value)) for place, value in answers.connection.items()]
    if answers.holder is not None:
        lower, upper = answers.holder
        text = f"between {lower:.9f} and {upper:.9f}" if isfinite(upper) else f"at least {lower:.9f}"
        rows.append(("Hoelder exponent", text))
    name = f"{printable(answers.bank.name)}: " if answers.bank.name else ""
    title = f"{name}refinable function, dilation {answers.bank.dilation}\n"
    return title + "".join(f"{label:23} {text}\n" for label, text in rows)


def grid_csv(answers: Answers, digits: int) -> str:
    """Write a row for each point, and a column for each component, or for each part of a complex one."""
    bank, symbol = answers.bank, answers.symbol
    table = [(x, _components(result)) for x, result in (answers.grid or {}).items()]
    names = [symbol] if bank.multiplicity == 1 else [f"{symbol}[{k + 1}]" for k in range(bank.multiplicity)]
    cells = [[decimal_parts(value, digits) for value in values] for _, values in table]
    is_complex = any(imaginary != "0" for row in cells for _, imaginary in row)
    suffixes = (" real", " imaginary") if is_complex else ("",)
    lines = [",".join(["x", *(name + suffix for name in names for suffix in suffixes)])]
    for (x, _), row in zip(table, cells):
        parts = [part for cell in row for part in cell[: len(suffixes)]]
        lines.append(",".join([_abscissa(x, digits), *parts]))
    return "\n".join(lines) + "\n"


def _abscissa(x: Fraction, digits: int) -> str:
    text = Number(x).decimal(max(digits, 17))
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text
