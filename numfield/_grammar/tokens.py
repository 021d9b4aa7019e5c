"""The tokens of the grammar, from text as papers, SymPy, Mathematica, Maple and LaTeX write it."""

import re
from typing import NamedTuple

from flint import fmpq, fmpz

from .._base.errors import ParseError
from .._base.limits import check_limit


class Token(NamedTuple):
    """A token: `kind` is "number", "imaginary", "name", "end", or the operator or bracket itself."""

    kind: str
    text: str
    start: int
    spaced: bool  # white space stands before it


_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_SPELLINGS = {
    **dict.fromkeys(["−", "–", "—", "‐", "‑", "－"], "-"),
    **dict.fromkeys(["·", "×", "⋅", "∙", "∗", r"\cdot", r"\times"], "*"),
    **dict.fromkeys(["÷", "⁄", "∕"], "/"),
    **dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac"], "frac"),
    "**": "^",
    "ˆ": "^",
    ":=": "=",
    r"\sqrt": "√",
    r"\{": "{",
    r"\}": "}",
}
_FRACTIONS = {"½": "1/2", "¼": "1/4", "¾": "3/4", "⅓": "1/3", "⅔": "2/3", "⅛": "1/8", "⅜": "3/8"}
_PATTERN = re.compile(
    r"""(?P<operator>[-+/^()]|\*(?!\*))
    |(?P<space>(?:[\s$\u200b\ufeff]|\\(?:left|right|[bB]igg?[lr]?|displaystyle|q?quad)(?![a-zA-Z])|\\[,;:!\ ])+)
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+|\*\^[-+]?[0-9]+)?)(?P<imaginary>[jJ](?![A-Za-z0-9_]))?
    |(?P<pi>π(?![0-9_₀-₉])|\\pi(?![a-zA-Z]))
    |\\(?P<command>cos|sin|tan|exp)(?![a-zA-Z])
    |(?P<name>[A-Za-zα-ωΑ-Ω_][A-Za-z0-9_₀-₉]*)
    |\\(?:text|mathrm|operatorname)\{\s*(?P<word>[A-Za-z]+)\s*\}
    |(?P<raised>[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)
    |(?P<other>\*\*|:=|\\[a-zA-Z]+|\\[{}]|.)""",
    re.VERBOSE | re.DOTALL,
)
_make = tuple.__new__  # twice as quick as calling a named tuple's class
_OPERATORS = {*"+-*/^()[]{},;=√", "frac"}


def syntax_error(text: str, position: int, problem: str) -> ParseError:
    """An error that shows where in the text it is."""
    start = max(position - 40, 0)
    lead = "..." if start else ""
    shown = "".join(c if c.isprintable() else " " for c in text[start : position + 30])
    caret = " " * (len(lead) + position - start)
    return ParseError(f"{problem} at position {position + 1}\n  {lead}{shown}\n  {caret}^")


def tokenize(text: str) -> list[Token]:
    """The tokens of a text, with an "end" token last."""
    tokens = []
    spaced = False
    for match in _PATTERN.finditer(text):
        kind, start = match.lastgroup, match.start()
        if kind == "space":
            spaced = True
            continue
        if kind == "operator":
            tokens.append(_make(Token, (match[0], match[0], start, spaced)))
        elif kind in ("number", "imaginary"):
            tokens.append(_make(Token, (kind, match["number"], start, spaced)))
        elif kind in ("name", "word", "command", "pi"):
            tokens.append(Token("name", "π" if kind == "pi" else match[kind], start, spaced))
        elif kind == "raised" or match[0] in _FRACTIONS:
            plain = f"^({match[0].translate(_SUPERSCRIPTS)})" if kind == "raised" else f"({_FRACTIONS[match[0]]})"
            if kind != "raised" and tokens and tokens[-1].kind == "number":
                raise syntax_error(text, start, "a mixed number is ambiguous: write a + or * before the fraction")
            tokens += [token._replace(start=start) for token in tokenize(plain)[:-1]]
        else:
            symbol = _SPELLINGS.get(match[0], match[0])
            if symbol not in _OPERATORS:
                raise syntax_error(text, start, f"{match[0][:20]!r} is not in the grammar")
            tokens.append(Token(symbol, match[0], start, spaced))
        spaced = False
    return [*tokens, Token("end", "", len(text), spaced)]


def decimal_value(text: str) -> fmpq:
    """The rational that an unsigned decimal spells."""
    if len(text) < 18 and text.isdigit():
        return fmpq(int(text))
    mantissa, _, power = text.lower().replace("*^", "e").replace("−", "-").partition("e")
    whole, _, fraction = mantissa.partition(".")
    check_limit("digits", max(len(whole) + len(fraction), len(power)), "a number of {} digits")
    exponent = int(fmpz(power.lstrip("+") or "0")) - len(fraction)
    check_limit("digits", max(len(whole) + len(fraction) + exponent, -exponent), "a number of {} digits")
    return fmpz(whole + fraction) * fmpq(10) ** exponent
