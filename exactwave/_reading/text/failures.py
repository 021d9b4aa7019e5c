"""A value that the grammar does not understand is refused if it may hold taps, or may be the filter."""

import re
from itertools import pairwise

from numfield import InputError

from ..grammar.cells import has_numbers
from ..grammar.declarations import Assignment
from ..grammar.functions import is_maker
from ..grammar.names import Scope
from ..layout.cells import quoted
from ..layout.titles import band_of, has_role, side_of
from ..scanning.tokens import OPENERS, TextToken, Tokens, has, spelled, walk
from .skipped import TAPS, is_summary

_BUILDS = re.compile(r"(?i)conv(?:olve)?|kron|\w*cat(?:enate)?|hstack|append|join|poly\w*")
# What is computed from a filter and is no other: a figure, a picture, a transform, or its mirror image.
_USES = re.compile(
    r"(?i)fft|freq|plot|stem|print|disp|str|sum|norm|dot|abs|max|min|mean|len|size|shape|numel|roots|filter|dwt|wave"
    r"|flip|rev|: ?-1\b|\(-1\) ?(?:\.?\^|\*\*)"
)
_FAMILY = re.compile(r"(?i)(?:db|daub|d|sym|coif|bior|cdf)_?\d+|haar")


def check_not_taps(part: Assignment, tokens: Tokens, scope: Scope, error: InputError) -> None:
    """Refuse an assignment whose value gave an error, if the text's filter may be lost with it."""
    sources = lists_in(tokens, scope)
    if TAPS.search(spelled(tokens)) or (not sources and _holds_list(part.value, scope)):
        raise error
    if sources and _may_be_the_filter(part.target.name, tokens, sources, scope):
        raise InputError(f"{quoted(part.text)} computes a filter in a way that is not understood: give its taps")


def lists_in(tokens: Tokens, scope: Scope) -> list[str]:
    """The names of the lists that some tokens use."""
    names = [token.text.partition(".")[0] for token in walk(tokens) if token.kind == "name"]
    return list(filter(scope.has_taps, names))


def _may_be_the_filter(name: str, tokens: Tokens, sources: list[str], scope: Scope) -> bool:
    """Whether lists may be only the parts of what is computed from them: by the names, or by how it is built."""
    if _names_partner(name) or tokens[0].text == "qmf":
        return False
    if _names_lowpass(name):
        return all(band_of(source) != "low" for source in sources)
    words = _unknown_names(tokens, scope)
    if any(len(word) < 3 for word in words):  # a short name is a signal that is filtered
        return False
    is_joined = len(sources) > 1 and tokens[0].text == sources[0] and has(tokens[1:2], "+")
    if is_joined or tokens[0].kind == "[" or any(map(_BUILDS.fullmatch, words)):
        return True
    return not (is_summary(name) or _USES.search(spelled(tokens)) or any(map(_names_filter, sources)))


def _unknown_names(tokens: Tokens, scope: Scope) -> list[str]:
    """The names that have no known value: those of functions and signals."""
    named = {token.text: scope.find(token.text) for token in walk(tokens) if token.kind == "name"}
    return [word for word, binding in named.items() if binding is None or binding.value is None]


def _names_filter(name: str) -> bool:
    return _names_lowpass(name) or has_role(name) or _FAMILY.fullmatch(name) is not None


def _names_lowpass(name: str) -> bool:
    return band_of(name) == "low" or re.fullmatch(r"h|taps|filter|coef\w*", name) is not None


def _names_partner(name: str) -> bool:
    """Whether a name is that of a filter which follows from the low-pass: a high-pass, or one of the other side."""
    return band_of(name) == "high" or bool(side_of(name)) or re.fullmatch(r"(?i)g\w?|h_?1", name) is not None


def _is_literal(group: TextToken, is_in_call: bool) -> bool:
    """Whether brackets that follow no name are a list, or a tuple that is no argument."""
    return group.kind == "[" or (has(group.inner, ",") and not is_in_call)


def _holds_list(tokens: Tokens, scope: Scope, is_in_call: bool = False) -> bool:
    """Whether numbers stand in brackets that make a list: no subscript, no call's arguments, and no shape or option."""
    for before, token in pairwise([TextToken("", "", 0), *tokens]):
        has_constants = any(scope.find(part.text) for part in token.inner if part.kind == "name")
        if before.kind == "=" or not (has_constants or has_numbers(token.inner)):
            continue
        is_made = (is_maker(before.text) or before.text == "c") and has(token.inner, ",")
        is_call = before.kind in ("name", *OPENERS)
        if is_made or token.kind == "{" or (not is_call and _is_literal(token, is_in_call)):
            return True
        if _holds_list(token.inner, scope, is_in_call or is_call):
            return True
    return False
