"""The functions that taps are written with: those of mathematics, roundings, casts, and the makers of arrays."""

import re
from collections.abc import Callable
from dataclasses import replace
from math import frexp

from numfield import InputError, Number
from numfield._internal import check_limit

from ..layout.cells import quoted
from ..layout.titles import has_role
from ..scanning.languages import Languages
from ..scanning.tokens import Tokens, spelled
from .arithmetic import Arithmetic
from .cells import is_plain
from .values import (
    SUM,
    Items,
    NumberType,
    Scalar,
    Value,
    combined,
    conjugate,
    mapped,
    rounded,
    scalar_of,
    transposed,
)

CONSTANTS = {
    **dict.fromkeys(["i", "j", "I", "J", "im", "_Complex_I"], "i"),
    **dict.fromkeys(["pi", "Pi", "PI", "π", "M_PI", "MATH_PI"], "pi"),
    **dict.fromkeys(["M_SQRT2", "SQRT_2", "SQRT2", "sqrt2"], "sqrt(2)"),
    **dict.fromkeys(["M_SQRT1_2", "FRAC_1_SQRT_2", "SQRT1_2"], "(1/sqrt(2))"),
    **{"M_SQRT3": "sqrt(3)", "M_PI_2": "(pi/2)", "M_PI_4": "(pi/4)"},
}
_FORMULAS = {
    **{name: f"{name}({{}})" for name in ("sqrt", "cos", "sin", "tan", "exp")},
    **{f"{name}d": f"{name}(({{}})*pi/180)" for name in ("cos", "sin")},
    **{f"{name}pi": f"{name}(({{}})*pi)" for name in ("cos", "sin")},
    **dict.fromkeys(["complex", "cmplx", "dcmplx", "mpc"], "(({})+({})*i)"),
    **dict.fromkeys(["fraction", "rational"], "(({})/({}))"),
    **dict.fromkeys(["pow", "power"], "(({})^({}))"),
    **{"cis": "exp(({})*i)", "ldexp": "(({})*2^({}))"},
}
_ROUNDINGS = {"floor": "floor", "ceil": "ceil", "ceiling": "ceil", "fix": "trunc", "trunc": "trunc", "nint": "away"}
_ROUNDINGS |= dict.fromkeys(["round", "lround", "rint"], "")  # whose ties depend on the language
_COLLECTORS = re.compile(r"c|r_|rbind|list|tuple|struct|vec|s?vector|\w*(?:array|list)of")  # take the taps one by one
# These give their first argument. The second kind takes a precision or a name too, which changes no tap.
_WRAPPERS = re.compile(
    r"(?:as|as_|nd|device)?array|(?:as_|float|double)?tensor|constant|parameter|matrix|series|collect|decimal|mpf|big"
    r"|bigfloat|s|fraction|rational|as\.numeric|std_logic_vector|signed|to_real|\$signed"
)
_LOOSE_WRAPPERS = re.compile(r"n|vpa|sym|structure|wavelet|to_signed|conv_signed|conv_std_logic_vector|real")
_IDLE_KEYWORDS = ("device", "requires_grad", "grad_fn", "shape", "size", "kind", "name", "copy", "class")
_IDLE_METHODS = ("float", "double", "cuda", "cpu", "copy", "clone", "detach", "numpy", "unsqueeze", "to")


def is_maker(name: str) -> bool:
    """Whether a name followed by square brackets makes a list, and takes no item of one."""
    return bool(_COLLECTORS.fullmatch(name.lower()) or NumberType.named(name)) and name not in ("c", "Complex")


def called(name: str, arguments: list[Tokens], evaluate: Callable[[Tokens], Value], rules: Arithmetic) -> Value:
    """The value of a call. Arguments are evaluated only where they matter."""
    word = name.lower().removeprefix("math.").partition("<")[0]
    if variant := re.fullmatch(r"[dc]?(sqrt|cos|sin|tan|exp|pow|cmplx|floor|ceil|l?round|ldexp)[fl]?", word):
        word = variant[1]
    arguments, to = _positional(name, arguments, word)
    if word == "root":
        return Scalar(f"root({', '.join(map(spelled, arguments))})")
    arguments = _of_the_taps(word, arguments, rules)
    if _COLLECTORS.fullmatch(word) or (word == "array" and len(arguments) > 1 and all(map(is_plain, arguments))):
        return _collected(word, arguments, evaluate)
    values = list(map(evaluate, arguments[: 2 if word == "cmplx" else None]))
    if word == "fi" and 0 < len(values) < 5:
        return _fixed_point(values[0], *(scalar_of(value).whole() for value in values[1:]))
    if word in _FORMULAS and _FORMULAS[word].count("{}") == len(values):
        return _by_formula(_FORMULAS[word], values)
    if len(values) != 1:
        raise _unknown(name)
    value = _of_one_value(name, word, values[0], rules)
    value = value if to is None else rules.cast(value, to)
    return replace(value, may_repeat=False) if isinstance(value, Items) else value


def _of_the_taps(word: str, arguments: list[Tokens], rules: Arithmetic) -> list[Tokens]:
    """The arguments without those that only give a name, a precision, or a type as Sage and Python's array do."""
    if word in ("array", "vector") and len(arguments) == 2 and re.fullmatch(r"[A-Z]+|.[fd].", spelled(arguments[0])):
        return arguments[1:]
    if word == "wavelet":
        return arguments[-1:]
    is_loose = _LOOSE_WRAPPERS.fullmatch(word) or (word == "int" and rules.languages.must_be("fortran"))
    return arguments[:1] if is_loose else arguments


def _unknown(name: str) -> InputError:
    return InputError(
        f"{quoted(name)} is not understood, and is more than a list times a number: give the taps as they are"
    )


def _positional(name: str, arguments: list[Tokens], word: str) -> tuple[list[Tokens], NumberType | None]:
    """The arguments that give values, and the type that another names."""
    rest, to = [], None
    for place, argument in enumerate(filter(None, arguments)):
        keyword = argument[0].text if len(argument) > 2 and argument[1].kind == "=" else None
        is_type = place and len(argument) == 1 and argument[0].kind != "number" and _WRAPPERS.fullmatch(word)
        if keyword == "dtype" or (is_type and NumberType.named(argument[0].text)):
            to = NumberType.named(spelled(argument))
        elif keyword in ("data", "filter_bank"):
            rest.append(argument[2:])
        elif keyword is None:
            rest.append(argument)
        elif keyword not in _IDLE_KEYWORDS:
            raise _unknown(name)
    return rest, _signed_type(rest[-1]) if word.endswith("_signed") and rest else to


def _signed_type(width: Tokens) -> NumberType | None:
    """The type of VHDL's to_signed(x, 16), if its width is a plain number."""
    return NumberType(True, int(width[0].raw)) if re.fullmatch(r"[1-9]\d?", spelled(width)) else None


def _collected(word: str, arguments: list[Tokens], evaluate: Callable[[Tokens], Value]) -> Value:
    items = items_of(arguments, evaluate)
    if len(items.values) == 1 and isinstance(only := items.values[0], Items):
        return only
    return Items(list(items.scalars())) if word in ("c", "r_") and not items.is_flat else items


def items_of(cells: list[Tokens], evaluate: Callable[[Tokens], Value]) -> Items:
    """The list of some cells. A string of words is no item, but may be the label of the list after it."""
    values: list[Value] = []
    label = ""
    for cell in cells:
        if len(cell) == 1 and cell[0].kind == "string" and re.fullmatch(r"(?!sqrt)[^\W\d][\w .-]++", cell[0].text):
            label = cell[0].text
            continue
        value = evaluate(cell)
        if label and isinstance(value, Scalar):
            raise InputError(f"{quoted(label)} is not a number")
        values.append(replace(value, label=label) if isinstance(value, Items) and has_role(label) else value)
        label = ""
    if label and all(isinstance(value, Scalar) for value in values):
        raise InputError(f"{quoted(label)} is not a number")
    return Items(values)


def _by_formula(formula: str, values: list[Value]) -> Value:
    def one(*scalars: Scalar) -> Scalar:
        kind = "float32" if any(scalar.kind == "float32" for scalar in scalars) else None
        return Scalar(formula.format(*(scalar.text for scalar in scalars)), kind=kind)

    return mapped(values[0], one) if len(values) == 1 else one(*map(scalar_of, values))


def _rounding(name: str, word: str, value: Value, languages: Languages) -> Value:
    is_even = word == "rint" or languages.must_be("python", "julia", "r", "mathematica")
    is_away = languages.must_be("matlab", "fortran", "c", "vhdl") and not name.startswith("Math.")
    way = _ROUNDINGS[word] or ("even" if is_even else "away" if is_away else "unknown")
    is_integer = word in ("nint", "lround") or languages.must_be("fortran", "python")
    return mapped(value, lambda scalar: replace(rounded(scalar, way), is_integer=is_integer))


def _fixed_point(value: Value, is_signed: int = 1, width: int = 16, places: int | None = None) -> Value:
    """The value of MATLAB's fi, which by default keeps as many binary places as the width allows."""
    check_limit("digits", abs(width) + abs(places or 0), "a number of {} digits")
    if places is None:
        largest = max(abs(complex(Number(scalar.text))) for scalar in Items([value]).scalars())
        places = width - bool(is_signed) - frexp(largest)[1]
    unit, to = combined(Scalar("2"), "^", Scalar.of(places)), NumberType(True, max(width, 1), not is_signed)

    def one(scalar: Scalar) -> Scalar:
        return combined(to.converted(combined(scalar, "*", unit), "unknown", saturates=True), "/", unit)

    return mapped(value, one)


def _of_one_value(name: str, word: str, value: Value, rules: Arithmetic) -> Value:
    if word in _ROUNDINGS:
        return _rounding(name, word, value, rules.languages)
    if word in ("sum", "norm", "length", "len", "numel") and isinstance(value, Items) and value.is_flat:
        return _figure(word, value)
    if word in ("conj", "transpose"):
        return conjugate(value) if word == "conj" else transposed(value)
    if word == "real" and any(scalar.is_complex for scalar in Items([value]).scalars()):
        raise _unknown(name)
    if re.fullmatch(r"(?:float_to_|to_)?q\d\d?", word):
        return mapped(value, lambda scalar: replace(scalar, kind="macro"))
    if _WRAPPERS.fullmatch(word) or (_LOOSE_WRAPPERS.fullmatch(word) and word != "real"):
        return value
    return _cast(name, value, rules)


def _cast(name: str, value: Value, rules: Arithmetic) -> Value:
    is_type = re.fullmatch(r"(?i)[a-z]*+\d*+(?:_t|array)?|static_cast<.*|as\.integer", name)
    to = NumberType.named(name) if is_type else None
    if to is None:
        raise _unknown(name)
    value = rules.cast(value, replace(to, bits=0) if name in ("int", "float") else to)
    if not rules.languages.must_be("matlab"):
        return value
    return mapped(
        value, lambda scalar: Scalar(scalar.text, scalar.level, kind="typed" if to.is_integer else None), True
    )


def _figure(word: str, items: Items) -> Scalar:
    if word not in ("sum", "norm"):
        return Scalar.of(len(items.values))
    numbers = [Number(scalar.text) for scalar in items.scalars()]
    if word == "sum":
        return Scalar(str(sum(numbers, Number(0))), SUM)
    return Scalar(f"sqrt({sum((x * x.conjugate() for x in numbers), Number(0))})")


def by_method(value: Value, name: str, arguments: str, rules: Arithmetic) -> Value:
    """The value of `value.name(arguments)`."""
    if name in ("T", "conj"):
        return transposed(value) if name == "T" else conjugate(value)
    if name == "tolist" and isinstance(value, Items):
        return replace(value, may_repeat=True)
    if name in ("astype", "to") and (to := NumberType.named(arguments)):
        return rules.cast(value, replace(to, bits=0) if arguments == "int" else to)
    if name in ("sum", "size") and isinstance(value, Items) and value.is_flat:
        return _figure(name, value)
    is_vector = isinstance(value, Scalar) or value.is_flat
    stays_vector = is_vector and len(re.findall(r"\b(?:[2-9]|\d\d++)\b|-1|[A-Za-z]\w*+", arguments)) < 2
    if name in _IDLE_METHODS or (name in ("reshape", "view", "ravel", "flatten") and stays_vector):
        return value
    raise _unknown(name)
