"""Operators, by the rules of the languages that a text may be in. Where those disagree, the text is refused."""

from dataclasses import dataclass, field, replace

from numfield import InputError
from numfield._internal import check_limit

from ..layout.cells import quoted
from ..scanning.languages import Languages
from ..scanning.tokens import Tokens, has, spelled
from .values import ONE, Items, NumberType, Scalar, Value, combined, mapped, rounded, scalar_of

_TRUNCATING = ("c", "script", "fortran", "verilog", "vhdl")  # divide integers to an integer, but for JavaScript
_NOT_A_SCALING = "this is more than a list times a number: give the taps as they are"


@dataclass
class Arithmetic:
    """The arithmetic of one statement, whose result may be declared an integer."""

    languages: Languages
    notes: list[str]
    wants_integer: bool = False
    cut_quotients: list[tuple[int, int]] = field(default_factory=list)  # that the language would have truncated

    def finish(self) -> None:
        """Settle the quotients of integers among decimals. One that would be 0 shows that fractions were meant."""
        if not self.cut_quotients:
            return
        above, below = min(self.cut_quotients, key=lambda pair: abs(pair[0]) >= abs(pair[1]))
        if abs(above) >= abs(below):
            raise InputError(f"a division of integers truncates {above}/{below}: write {above}.0/{below}, or its value")
        if not any("makes it 0" in note for note in self.notes):
            self.notes.append(f"{above}/{below} was read as a fraction, but a division of integers makes it 0")

    def check_shifts(self, tokens: Tokens) -> None:
        """Julia, Go and Swift shift before they add, and the other languages after."""
        is_mixed = has(tokens[1:], "+", "-", "*", "/")
        if is_mixed and self.languages.may_be("julia", "script", "plain") and not self.languages.must_be("julia"):
            raise InputError(f"languages differ on the order in {quoted(spelled(tokens))}: put in brackets")

    def cast(self, value: Value, to: NumberType) -> Value:
        """A value as a type holds it."""
        way = "away" if self.languages.must_be("matlab", "verilog", "vhdl") else "trunc"
        is_known = way == "away" or self.languages.must_be("c", "fortran", "python", "script", "r")

        def one(scalar: Scalar) -> Scalar:
            if to.is_integer and not is_known and scalar.kind != "macro":
                scalar = Scalar.of(scalar.whole())
            return to.converted(scalar, way, saturates=self.languages.must_be("matlab"))

        return mapped(value, one, keeps_factor=not to.is_integer)

    def applied(self, left: Value, operator: str, right: Value, space: str = "") -> Value:
        """The result of a binary operator."""
        if self.languages.must_be("matlab") and (_is_typed_integer(left) or _is_typed_integer(right)):
            raise InputError("MATLAB rounds and saturates the arithmetic of integer types: convert them with double")
        if isinstance(right, Items) and operator == "*" and not (isinstance(left, Items) and len(left.values) > 1):
            return self._scaled(right, operator, scalar_of(left))
        if isinstance(left, Items) and isinstance(right, Items) and operator == "+" and left.may_repeat:
            return self._joined(left, right)
        if isinstance(left, Items) and operator in ("*", "/", "//", ">>", "<<"):
            return self._scaled(left, operator, scalar_of(right))
        return self._of_scalars(scalar_of(left), operator, scalar_of(right), space)

    def _joined(self, left: Items, right: Items) -> Items:
        if not (self.languages.must_be("python") and right.may_repeat):
            raise InputError(_NOT_A_SCALING)
        check_limit("taps", len(left.values) + len(right.values), "a support of {} taps")
        return replace(left, values=left.values + right.values)

    def _scaled(self, items: Items, operator: str, number: Scalar) -> Value:
        """A list times a number, or divided or shifted by it. The factor is kept apart, unless the taps are floored."""
        doubt = items.doubt if operator == "*" and number.is_integer else ""
        if operator == "*" and items.may_repeat and number.is_integer and number.whole() > 1:
            if self.languages.must_be("python"):
                check_limit("taps", len(list(items.scalars())) * number.whole(), "a support of {} taps")
                return replace(items, values=items.values * number.whole())
            doubt = f"the factor {number.text} may repeat a tap or scale it: write {number.text}.0, or all the taps"
        if self._floors(items, operator, number):
            return mapped(items, lambda scalar: self._of_scalars(scalar, operator, number))
        if operator in ("<<", ">>"):
            operator, number = "*" if operator == "<<" else "/", combined(Scalar("2"), "^", number)
        if items.factor is not None or operator != "*":
            number = combined(items.factor or ONE, operator[0], number)
        return replace(items, factor=number, may_repeat=False, doubt=doubt)

    def _floors(self, items: Items, operator: str, number: Scalar) -> bool:
        """Whether an operator may round each tap of a list by itself."""
        if operator == "/":
            is_of_integers = number.is_integer and all(scalar.is_integer for scalar in items.scalars())
            return is_of_integers and self.languages.must_be(*_TRUNCATING)
        if operator == ">>":
            return not self.languages.may_be("plain")
        return operator == "//" and self.languages.must_be("python")

    def _of_scalars(self, left: Scalar, operator: str, right: Scalar, space: str = "") -> Scalar:
        if operator == "/":
            return self._quotient(left, right, space)
        if operator == "//":
            return self._floor_or_fraction(left, right)
        if operator in ("<<", ">>", "%"):
            return self._of_integers(left.whole(), operator, right.whole())
        if operator == "^" and left.is_integer and right.is_integer and right.whole() < 0:
            if self.languages.must_be("fortran"):
                return self._quotient(ONE, combined(left, "^", -right))
            right = replace(right, is_integer=False)
        result = combined(left, operator, right, space)
        if not (result.is_integer and self.languages.must_be("c", "fortran")):
            return result
        if abs(value := result.whole()) >= 2**31:
            raise InputError(f"{quoted(result.text)} may overflow an integer: write it with a decimal point")
        return Scalar.of(value)

    def _quotient(self, left: Scalar, right: Scalar, space: str = "") -> Scalar:
        exact = combined(left, "/", right, space)
        if not (left.is_integer and right.is_integer and self.languages.must_be(*_TRUNCATING)):
            return exact
        above, below = left.whole(), right.whole()
        if below and above % below and not self.wants_integer:
            self.cut_quotients.append((above, below))
            return exact
        if not below:
            raise InputError(f"{quoted(exact.text)} divides by zero")
        return Scalar.of(abs(above) // abs(below) * (1 if above * below > 0 else -1))

    def _floor_or_fraction(self, left: Scalar, right: Scalar) -> Scalar:
        """Python floors a // b, and Julia makes it a fraction."""
        exact = combined(left, "/", right)
        if self.languages.must_be("python"):
            if left.is_integer and right.is_integer and right.whole():
                return Scalar.of(left.whole() // right.whole())
            return rounded(exact, "floor")
        if self.languages.may_be("python"):
            if not (left.is_integer and right.is_integer):
                raise InputError(f"Python floors {quoted(exact.text)} if it is written with //: write /, or floor")
            if left.whole() % (right.whole() or 1):
                self.cut_quotients.append((left.whole(), right.whole()))
        return exact

    def _of_integers(self, left: int, operator: str, right: int) -> Scalar:
        if right < 0 or (operator == "%" and (left < 0 or not right)):
            raise InputError(f"languages differ on {left} {operator} {right}: give its value")
        if operator == "%":
            return Scalar.of(left % right)
        check_limit("digits", right * 3 // 10, "a number of {} digits")
        if operator == ">>" and left % 2**right and self.languages.may_be("plain"):
            raise InputError(f"{left} >> {right} may floor one tap or scale all: put the taps in brackets, or use /")
        return Scalar.of(left << right if operator == "<<" else left >> right)


def _is_typed_integer(value: Value) -> bool:
    return any(scalar.kind == "typed" for scalar in Items([value]).scalars())
