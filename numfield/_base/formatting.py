"""Python's format specifications for floats, applied to exact values with correct rounding."""

import re
from dataclasses import dataclass

from flint import fmpq, fmpz

from .errors import InputError, abbreviate
from .rounding import check_digits, nearest_integer, significant_digits

_SPECIFICATION = (
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<z>z?)(?P<alternate>\#?)(?P<zeros>0?)(?P<width>[0-9]{0,9})"
    r"(?P<separator>[,_]?)(?:\.(?P<precision>[0-9]{1,18}))?(?P<kind>[eEfFgG%]?)"
)
_LEAST_PLAIN_EXPONENT = -4  # as for floats, "g" writes smaller numbers with an exponent


@dataclass(frozen=True)
class NumberFormat:
    """A format specification, taken apart. With an empty `kind` it asks for no digits, and only pads a text."""

    fill: str
    align: str
    plus: str  # what stands before a number that is not negative
    drops_negative_zero: bool
    keeps_point: bool
    width: int
    separator: str
    precision: int
    kind: str

    @staticmethod
    def parse(specification: str) -> "NumberFormat":
        """Read a specification such as "+12.5f"."""
        match = re.fullmatch(_SPECIFICATION, specification, re.DOTALL)
        if match is None:
            raise InputError(f"{abbreviate(repr(specification), 40)} is no format for a number: try '.10f' or '.10e'")
        zeros = bool(match["zeros"])
        return NumberFormat(
            fill=match["fill"] or ("0" if zeros else " "),
            align=match["align"] or ("=" if zeros else ">"),
            plus=match["sign"].strip("-"),
            drops_negative_zero=bool(match["z"]),
            keeps_point=bool(match["alternate"]),
            width=int(match["width"] or 0),
            separator=match["separator"],
            precision=int(match["precision"] or 6),
            kind=match["kind"] or ("g" if match["precision"] else ""),
        )

    @property
    def bits(self) -> int:
        """The precision that will usually settle the digits."""
        return check_digits(max(self.precision, 1))

    def rounded(self, value: fmpq) -> str:
        """A rational as the format asks, without the padding and with no sign but a minus."""
        whole, fraction, suffix = self._digits(abs(value))
        if self.kind in "gG" and not self.keeps_point:
            fraction = fraction.rstrip("0")
        is_negative = value < 0 and not (self.drops_negative_zero and not (whole + fraction).strip("0"))
        point = "." if fraction or self.keeps_point else ""
        return ("-" if is_negative else "") + self._grouped(whole) + point + fraction + suffix

    def _digits(self, size: fmpq) -> tuple[str, str, str]:
        """What stands before the point, after it, and after the digits."""
        if self.kind in "fF":
            return *_fixed(size, self.precision), ""
        if self.kind == "%":
            return *_fixed(size * 100, self.precision), "%"
        count = self.precision + 1 if self.kind in "eE" else max(self.precision, 1)
        digits, exponent = significant_digits(size, count) if size else ("0" * count, 0)
        if self.kind in "gG" and _LEAST_PLAIN_EXPONENT <= exponent < count:
            return *_fixed(size, count - 1 - exponent), ""
        return digits[0], digits[1:], f"{'E' if self.kind.isupper() else 'e'}{exponent:+03d}"

    def _grouped(self, whole: str) -> str:
        return self.separator.join([whole[max(end - 3, 0) : end] for end in range(len(whole), 0, -3)][::-1])

    def padded(self, text: str) -> str:
        """A text with its sign, filled up to the width."""
        sign, body = ("-", text[1:]) if text.startswith("-") else (self.plus, text)
        room = self.width - len(sign)
        if self.align != "=":
            return format(sign + body, f"{self.fill}{self.align}{self.width or ''}")
        if self.fill == "0" and self.separator and self.kind:  # the zeros are grouped too
            end = len(body) - len(body.lstrip("0123456789" + self.separator))
            whole, rest = body[:end].replace(self.separator, ""), body[end:]
            length = room - len(rest)
            body = self._grouped(whole.zfill(length - (length - 1) // 4)) + rest
        return sign + body.rjust(room, self.fill)


def _fixed(size: fmpq, places: int) -> tuple[str, str]:
    digits = str(nearest_integer(size * fmpz(10) ** places)).zfill(places + 1)
    return digits[: len(digits) - places], digits[len(digits) - places :]
