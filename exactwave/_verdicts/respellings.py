"""The ways in which a decimal is mistyped."""

from collections.abc import Iterator
from decimal import Context, Decimal
from fractions import Fraction
from string import digits as DIGITS


def spelled(value: Fraction, places: int) -> str:
    """A number rounded to so many decimal places."""
    places = max(places, 0)
    figures = str(abs(round(value * 10**places))).rjust(places + 1, "0")
    body = f"{figures[:-places]}.{figures[-places:]}" if places else figures
    return f"-{body}" if value < 0 else body


def respellings(text: str) -> Iterator[str]:
    """What a decimal may have been, one slip of the hand ago."""
    sign, body = ("-", text[1:]) if text.startswith("-") else ("", text)
    yield body if sign else f"-{body}"
    for k, figure in enumerate(body):
        before, after = sign + body[:k], body[k + 1 :]
        if after and after[0] != figure:  # a swap, which may move the point
            yield before + after[0] + figure + after[1:]
        if figure == ".":
            continue
        yield from (before + other + after for other in DIGITS if other != figure)
        yield from (before + other + figure + after for other in DIGITS)
        if len(body) > 2:
            yield before + after
    yield from (text + other for other in DIGITS)


def near_respellings(text: str, estimate: Fraction, error: float) -> list[str]:
    """The respellings that agree with an estimate, to within its error or their own last place; the nearest first."""
    exactly = Context(prec=len(text) + 30)
    target = exactly.divide(estimate.numerator, estimate.denominator)

    def excess(candidate: str) -> float:
        own_rounding = 10.0 ** -len(candidate.partition(".")[2]) / 2 if len(candidate) < len(text) else 0
        return abs(float(exactly.subtract(Decimal(candidate), target))) - own_rounding

    return sorted(
        (candidate for candidate in dict.fromkeys(respellings(text)) if excess(candidate) <= error), key=excess
    )
