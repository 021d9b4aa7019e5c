"""The tokeniser. It cuts a text once; comments and strings are tokens, and a pair of brackets holds its tokens."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import compress, pairwise
from operator import attrgetter
from typing import TypeAlias

from numfield import InputError
from numfield._internal import check_limit

from .languages import Languages
from .markup import JOIN


@dataclass(slots=True)
class TextToken:
    """`kind` is "number", "word" (of a machine), "name", "string", "comment", "directive", "newline", or a symbol.

    A symbol has one spelling as its kind, so that `<-` and `:=` are "=". The kind of a pair of brackets is its opener.
    """

    kind: str
    raw: str
    line: int
    gap: str = ""  # the white space before it
    start: int = 0  # its columns
    end: int = 0
    text: str = ""  # a number as a plain decimal, a name without its module, or a string without its quotes
    is_single: bool = False  # the spelling of a number makes it a float of 32 bits
    inner: list["TextToken"] = field(default_factory=list)
    closer: str = ""


Tokens: TypeAlias = list[TextToken]
OPENERS = ("(", "[", "{")
_KIND = attrgetter("kind")

_SYMBOLS = {
    **dict.fromkeys(["<-", "<<-", ":=", "=>", "->", ".="], "="),
    **dict.fromkeys([".*", "×", "·", "⋅", "∙", "∗"], "*"),
    **dict.fromkeys(["./", "⁄", "∕"], "/"),
    **dict.fromkeys(["**", ".^"], "^"),
    **dict.fromkeys(["**=", ".^="], "^="),
    **dict.fromkeys(["+/-", "+-"], "±"),
    **{".//": "//", ">>>": ">>", "(/": "[", "/)": "]", ".*=": "*=", "./=": "/=", "%%": "%"},
}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_LETTER = r"[^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹¼-¾⅐-⅞π]"
_NAME = rf"{_LETTER}(?:{_LETTER}|\d)*+"
_MODULE = re.compile(
    r"^(?:(?:np|numpy|jnp|nn|pywt|c?math|Math|torch|tf|sp|sympy|mp|mpmath|Base|linalg|self|this)\.|\w+::)+"
)
_PROMPT = r"""^\ *+(?:>>>|(?:K|EDU)?>>|julia>|octave:\d++>|-->|>(?=\ )|(?:In|Out)\ ?\[\d*+\](?://\w++)?(?::=|=|:)
    |\.\.\.:|(?:\#\#|\#>)(?=\ ++\[[\d,])|<tf\.[^\n]{0,120}?numpy=) | (?<=\))>$
    |(?:^|(?<=[,;|\t]))=(?=[-\d.(]|SQRT)"""
_RULE = r"^[| \t+]*+:?(?:--|==|__|[─━═┌├└]|-:?\ *+\|\ *+:?-)[-=_+:|\ \t─-╿]*+$"
_BLOCK = r"""/\*(?s:.*?)(?:\*/|\Z) | \(\*(?![,)])(?s:.*?)(?:\*\)|\Z)
    |^[ \t]*+(?:[%\#]\{[ \t]*+$(?s:.*?)(?:^[ \t]*+[%\#]\}|\Z)
        |r?\"\"\"(?s:.*?)(?:\"\"\"|\Z) | '''(?s:.*?)(?:'''|\Z))"""
_WORD = r"""(?:0[xX][\da-fA-F_]++|0[bB][01_]++|0o[0-7]++)[uUlL]*+(?![\w.]) | [xX]"[\da-fA-F_]++"
    |(?:2|16)\#[\da-fA-F_]++\#
    |\d{0,3}'[sS]?(?:[dD]\ ?\d|[hH]\ ?[\da-fA-F]|[bB]\ ?[01])[\da-fA-F_]*+(?![\w.'])"""
# A decimal, with the exponents and suffixes of all the languages, and those of print.
_NUMBER = r"""(?P<digits>(?:\d++(?:[_']\d++)*+(?:\.(?!\.\.)|(?<=0)·(?=\d)|·(?=\d{3}))?+|\.(?=\d))(?:\d++(?:_\d++)*+)?+)
    (?:`++[\d.]*+)?+
    (?:(?P<letter>[eEdDqQ]|\*\^|f(?![-+]\d++\.))(?P<power>[-+]?\d++)(?!\.\d)
      |(?<=\d\d\d)(?:(?:\ [eEdD]\ ?|[eEdD]\ ?)(?P<spaced>[-+]?\ ?\d{1,3})(?![\w.])|\ 10\^(?P<ten>[-+]?\d++)(?![\d.^]))
      |\ *+[×x]\ *+10(?P<guessed>[-+]\d{1,3})(?![\d.]) | (?<=\d)(?P<times>\ *+x\ *+)(?=10[\^⁺⁻⁰¹²³]))?+
    (?P<suffix>(?:_?[fiu](?:8|16|32|64)|[fFdD]|[lLuU]{1,3}|_[A-Za-z]\w*+)(?!\w))?+"""
_SYMBOL = r"""(?<![^\s,;|(\[{_"])\+/?-(?=\ ?\d) | <<\d++>> | \.\.\.? | \.[*/^]= | \.// | \.[*/^'=] | <<-
    |>>[>=]? | <<=? | \*\*=? | //=? | %/?% | \(/ | /\) | :: | \+\+ | [-+*/:=<>!%^÷]=
    |(?<=\w\ )[|&]= | <- | => | -> | [^\n]"""

_OPERATION = re.compile(r"(?:%|//)=? *+(?:[a-zA-Z]|[\d.]++|\([^)]*+\))(?: *+[-+*/),\]].*)? *+")
# Functions of Mathematica that change taps, and that only show them.
_CHANGES = re.compile("Reverse|Rest|Most|Sort|Round|Floor|Abs|Conjugate|Transpose|Accumulate|Differences|Rotate")
_SHOWS = re.compile(r"^(?:N|Chop|Expand|Together|Flatten)$|Simplify|Form$")


@cache
def _scanner(languages: Languages, slashes_divide: bool, is_fixed_form: bool, has_prompts: bool) -> re.Pattern[str]:
    """The pattern of a token. The languages differ in their comments, and in how a line is carried on."""
    in_front = r"(?<![^\s,;|&\[\]{}])"
    comments = [_BLOCK, _RULE]
    if languages.may_be("julia"):
        comments.append(r"\#=(?!=)(?s:.{0,9999}?)=\#")
    comments.append(rf"{in_front}\#(?!DIV/0!|N/A|NAME\?|NUM!|REF!|VALUE!|NULL!|\ *+\||\().*")
    optional = {
        r"(?:\#|(?<=\w)%).*": languages.must_be("matlab"),
        r"\#.*": languages.must_be("python", "julia", "r"),
        rf"(?:{in_front}|(?<=[)']))%.*": languages.may_be("matlab", "plain"),
        rf"{in_front}!(?!=).*": languages.may_be("plain"),
        r"!.*": languages.must_be("fortran"),
        r"--.*": languages.must_be("vhdl"),
        r"^[Cc*](?!\w*+(?:\(\d++\))?\ *+=).*": is_fixed_form,
        r"//(?:.*\\\n)++.*": languages.must_be("c"),
        r"(?<!\.)//.*": not slashes_divide,
    }
    comments += [*compress(optional, optional.values()), r"^[ \t]*+(?:%|//).*"]
    joins = [r"\\[ \t]*+\n", r"(?<=[,(])[ \t]*+\n\+\ ", r"\n\ {5}[&$]"]
    optional = {
        r"(?<!^)(?<!^\ )\.\.\.[ \t]*+(?:[%\#].*|[A-Za-z].*)?\n": True,
        r"\.\.\.\ *+\d++[a-z].*\n": languages.must_be("matlab"),
        r"^\ {0,4}\d{1,5}(?=\ ++[A-Za-z])": is_fixed_form,  # a statement's label
        r"&[ \t]*+(?:!.*)?\n(?:[ \t]*+(?:!.*)?\n)*+(?:[ \t]*+&)?": languages.may_be("fortran"),
        r"(?:!.*)?\n(?:[Cc*!].*\n)*+\ {5}[^\s0]": is_fixed_form,
        r"^\.\.\.(?=\ |$)": has_prompts,
    }
    joins += compress(optional, optional.values())
    number = _NUMBER if languages.may_be("julia") else _NUMBER.replace(r"f(?![-+]\d++\.)", r"f(?=\d)")
    scope = r"(?:\w++::){0,8}+" if languages.must_be("c", "script") else ""
    template = r"(?:<[\w:, ]{1,60}+(?:<\w++>[\w, ]{0,20}+)?>)?" if scope else ""
    return re.compile(
        rf"""(?P<plain>[0-9]++(?:\.[0-9]++f?)?+(?=,|\ ?[\n|]|\ -?[0-9]++\.)
            |, | -(?=[0-9]\.) | (?<=[0-9]\ )\|(?=\ [-0-9]))
        |(?P<prompt>{_PROMPT}) | (?P<join>{"|".join(joins)})
        |(?P<directive>^[ \t]*+(?:\#[ \t]*+(?=define\b)|`(?=define\b))define
            |^[ \t]*+\#(?:if\ 0\b(?s:.*?)(?:^[ \t]*+\#e(?:ndif|lse)|\Z)|(?:if|ifn?def|elif|else|undef)\b.*))
        |(?P<comment>{"|".join(comments)}) | (?P<gap>[ \t{JOIN}]++) | (?P<newline>\n)
        |(?P<hexadecimal>0[xX][\da-fA-F]\.?[\da-fA-F]{{0,13}}+[pP][-+]?\d\d?)[fF]? | (?P<word>{_WORD})
        |(?P<number>{number}) | (?P<raised>[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]++)
        |(?P<name>π|\\?\|[A-Za-z]\\?\|(?=[ \t]*+(?:[\t,;]|\ [\w(|]))|\$?{scope}{_NAME}(?:\.{_NAME})*+{template}
            (?:(?<=[a-z]{{2}}\d)\.\d\b)?(?:[~\u0303]\d*+_?\d*+)?)
        |(?P<string>"[^"\n]*+(?:""[^"\n]*+)*+"|(?<![\w)\]}}.'])'(?!\{{)[^'\n]*+') | (?P<symbol>{_SYMBOL})""",
        re.VERBOSE | re.MULTILINE,
    )


def tokens_of(text: str, languages: Languages, notes: list[str], line: int = 1) -> Tokens:
    """The tokens of a text. Each guess at how a number is printed gets a note."""
    if "." not in text and re.search(r"(?<![\d,])0,\d{3,5} \d{3}", text):  # decimal commas, in groups of digits
        text = re.sub(r"(?<=\d),(?=\d{3})", ".", text)
    if "..." in text and "[" not in text:  # 0.4829... has more digits, and carries no line on
        text = re.sub(r"(?<=\d\d\d)\.\.\.", "", text)
    if "\\\n" in text:  # a numeral that is carried on
        text = re.sub(r"(?<=\d)\\\n[ \t]*+(?=\d)", "", text)
    tokens = list(_scanned(text, languages, notes, line))
    if languages.may_be("python", "mathematica") and has(tokens, "=", "["):
        _check_comments(tokens, languages)
    if languages.may_be("plain", "fortran"):
        tokens = _with_digits_joined(tokens, notes)
    tokens = _nested(tokens)
    return _with_exponents(tokens, notes) if "(" in text and languages.may_be("plain") else tokens


def _check_comments(tokens: Tokens, languages: Languages) -> None:
    """Refuse what one language takes for a comment, and another for more of an expression: `7 % 4`, `h // Reverse`."""
    for before, comment in pairwise(tokens):
        if comment.kind != "comment" or before.kind not in ("number", "word", "name", ")", "]", "}"):
            continue
        call = re.fullmatch(r"// *+([A-Z]\w*+)[ ;]*+", comment.raw) if languages.may_be("mathematica") else None
        if call and _SHOWS.search(call[1]):
            continue
        changes = call and (languages.must_be("mathematica") or _CHANGES.match(call[1]))
        if changes or (languages.may_be("python") and _OPERATION.fullmatch(comment.raw)):
            raise InputError(
                f"line {comment.line}: {comment.raw[:40]!r} may be a comment or an operation: "
                "give the value after it, or start the comment with #"
            )


def _slashes_divide(text: str, languages: Languages) -> bool:
    """Whether // is an operator. In doubt it is if it always stands between whole numbers that do not count."""
    if languages.must_be("python", "julia"):
        return True
    below = re.findall(r"(?<![\w.])\d++(?://| ++// *+(?=\d++ *+(?:[,\]]|$)))(\d{1,18})", text, re.MULTILINE)
    counts = len(below) > 1 and all(int(b) - int(a) == 1 for a, b in pairwise(below))
    least = 1 if languages.may_be("julia", "plain") else 2
    is_tight = languages.may_be("julia", "plain") or " //" not in text
    return least <= len(below) == text.count("//") - text.count(".//") and is_tight and not counts


def _scanned(text: str, languages: Languages, notes: list[str], line: int) -> Iterator[TextToken]:
    is_fixed_form = languages.must_be("fortran") and re.search(r"^ {6}[A-Za-z]", text, re.MULTILINE) is not None
    is_fixed_form = is_fixed_form and not re.search(r"(?m)&[ \t]*+(?:!.*)?\n(?! {5}&)|^ {0,4}[^\sCc*!\d#/%]", text)
    scanner = _scanner(languages, _slashes_divide(text, languages), is_fixed_form, ">>>" in text)
    gap, column = "", 0
    for match in scanner.finditer(text):
        kind, raw = match.lastgroup or "", match[0]
        if kind == "plain":  # most of a long text, and nothing to spell out
            start, column = column, column + len(raw)
            yield TextToken(
                raw if raw in ",-|" else "number", raw, line, gap, start, column, raw.rstrip("f"), "f" in raw
            )
            gap = ""
            continue
        if raw == " " and kind == "gap":
            gap, column = gap + raw, column + 1
            continue
        end = column + len(raw) if "\t" not in raw else len((" " * column + raw).expandtabs())
        if kind in ("gap", "join", "prompt"):
            gap += {"gap": raw, "join": " ", "prompt": ""}[kind]
        else:
            token = TextToken(_SYMBOLS.get(raw, raw) if kind == "symbol" else kind, raw, line, gap, column, end, raw)
            yield from _spelled_out(token, match, languages, notes)
            gap = ""
        breaks = raw.count("\n")
        line, column = line + breaks + raw.count(JOIN), 0 if breaks else end


def _spelled_out(token: TextToken, match: re.Match[str], languages: Languages, notes: list[str]) -> Tokens:
    """A token with its `text`, and any that its spelling implies."""
    kind, raw = token.kind, token.raw
    if kind == "number":
        _read_number(token, match, languages, notes)
        return [token, TextToken("*", "", token.line)] if match["times"] else [token]
    if kind == "hexadecimal":
        token.kind, token.text = "number", repr(float.fromhex(match[kind]))
    elif kind == "name":
        token.text = _MODULE.sub("", raw).lstrip("$").replace("\\", "")
    elif kind == "string":
        token.text = raw[1:-1]
    elif kind == "raised":
        token.text = raw.translate(_RAISED)
    elif kind == "comment" and _is_left_open(raw.strip()):
        raise InputError(f"line {token.line}: this comment is never closed")
    elif kind == "directive" and re.search(r"\n[ \t]*+#[ \t]*+if", raw):
        raise InputError(f"line {token.line}: this #if 0 has another #if in it: keep only what is compiled")
    elif kind in ("⋮", "⋱") or (kind.startswith("<<") and kind.endswith(">>")):
        raise InputError(f"line {token.line}: {raw} stands for taps that were left out: print them all")
    elif kind == "<=" and languages.must_be("verilog", "vhdl"):
        token.kind = "="
    return [token]


def _is_left_open(comment: str) -> bool:
    closers = {"/*": "*/", "(*": "*)", "%{\n": "%}", '"""': '"""', "'''": "'''"}
    return any(comment.startswith(opener) and not comment.endswith(closer) for opener, closer in closers.items())


def _read_number(token: TextToken, match: re.Match[str], languages: Languages, notes: list[str]) -> None:
    digits, letter, suffix = match["digits"], match["letter"] or "", match["suffix"] or ""
    if languages.may_be("fortran"):
        digits = re.sub(r"^([^_]*+)_(?:4|8|10|16)$", r"\1", digits)  # a kind
    power = match["power"] or match["spaced"] or match["ten"] or match["guessed"]
    may_be_suffix = languages.may_be("c") if letter == "f" else languages.must_be("c") and letter == "d"
    if may_be_suffix and power[0] in "+-" and not re.fullmatch(r"[-+]0\d", power):
        raise InputError(f"line {token.line}: {token.raw} may hold an exponent or a sum: write e, or put in spaces")
    if match["guessed"] and (note := "×10-1 was read as ×10^-1, and so on") not in notes:
        notes.append(note)
    token.text = digits.replace("_", "").replace("'", "").replace("·", ".")
    token.text += f"e{power.replace(' ', '')}" if power else ""
    token.is_single = letter == "f" or suffix.lstrip("_") in ("f", "F", "f32", "sp")
    if token.text.isdigit() and re.fullmatch(r"[fFdD]|_?f\d\d", suffix):
        token.text += "."


def _with_digits_joined(tokens: Tokens, notes: list[str]) -> Tokens:
    """Decimals whose digits are printed in groups, as 0.48296 29131, each as one token."""
    runs: dict[int, Tokens] = {}
    for place, token in enumerate(tokens):
        if "." in token.raw[-6:-3] and token.kind == "number" and re.fullmatch(r"\d*+\.\d{3,5}", token.raw):
            end = place + 1
            while _is_digit_group(tokens[end : end + 2]):
                end += 1
            if end > place + 1:
                runs[place] = tokens[place:end]
    last = Counter(len(run[-1].raw) for run in runs.values())
    usual = {size for size, count in last.items() if 2 * count > len(runs)}
    is_full = any(len(run[1].raw) == len(run[0].raw.partition(".")[2]) for run in runs.values())
    if not is_full and not (usual - {1} and 4 * len(runs) > 3 * sum("." in token.raw for token in tokens)):
        return tokens
    notes.append(f"digits in groups were read as one number, as in {spelled(runs[min(runs)])[:40]}")
    joined: set[int] = set()
    for place, run in runs.items():
        joined.update(range(place + 1, place + 1 + _join_digits(run[0], run[1:], usual)))
    return [token for place, token in enumerate(tokens) if place not in joined]


def _is_digit_group(ahead: Tokens) -> bool:
    if not ahead or ahead[0].gap != " " or ahead[-1].kind == "/":
        return False
    return re.fullmatch(r"\d{1,5}", ahead[0].raw) is not None


def _join_digits(first: TextToken, groups: Tokens, usual: set[int]) -> int:
    """Add groups of digits to a decimal, and give their number."""
    size = len(first.raw.partition(".")[2])
    while groups and groups[-1].raw == "0" and 1 not in usual:  # a tap of its own
        groups.pop()
    if any(len(group.raw) != size for group in groups[:-1]) or (groups and len(groups[-1].raw) not in {size, *usual}):
        run = spelled([first, *groups])[:60]
        raise InputError(f"line {first.line}: {run} may be one number or several: close up its digits")
    first.raw = first.text = first.raw + "".join(group.raw for group in groups)
    first.end = groups[-1].end if groups else first.end
    return len(groups)


def _nested(tokens: Tokens) -> Tokens:
    """Tokens with those between brackets moved into their opener. Comments there are dropped."""
    stack = [TextToken("", "", 0)]
    for token in tokens:
        if token.kind in (")", "]", "}") and len(stack) > 1:
            group = stack.pop()
            group.closer, group.end = token.raw, token.end
            continue
        if token.kind != "comment" or len(stack) == 1:
            stack[-1].inner.append(token)
        if token.kind in OPENERS:
            check_limit("nesting", len(stack), "nesting {} deep or more")
            stack.append(token)
    if len(stack) > 1:
        raise InputError(f"line {stack[1].line}: a bracket is never closed")
    return stack[0].inner


def _with_exponents(tokens: Tokens, notes: list[str]) -> Tokens:
    """Decimals with the exponents that handbooks put in brackets, as 4.83(-1) or (-1)4.83, each as one token."""
    found = list(_bracketed_exponents(tokens))
    if not found:
        return tokens
    _, number, group = found[0]
    example = f"{number.raw}{spelled([group])}"
    if all(group.inner[0].kind == "number" for _, _, group in found):
        raise InputError(f"line {number.line}: {example} may hold an exponent, an error or a factor: write e or *")
    notes.append(f"{example} was read as {number.raw}e{spelled(group.inner)}, and so on")
    for _, number, group in found:
        number.raw = number.text = f"{number.text}e{spelled(group.inner)}"
        number.gap = number.gap if number.start < group.start else group.gap
    dropped = {id(group) for _, _, group in found}
    for siblings in {id(siblings): siblings for siblings, _, _ in found}.values():
        siblings[:] = [token for token in siblings if id(token) not in dropped]
    return tokens


def _bracketed_exponents(tokens: Tokens) -> Iterator[tuple[Tokens, TextToken, TextToken]]:
    for place, group in enumerate(tokens):
        if group.kind != "(" or len(group.inner) > 2 or not re.fullmatch(r"[-+]?\d{1,3}", spelled(group.inner)):
            yield from _bracketed_exponents(group.inner) if group.inner else ()
            continue
        before = tokens[place - 1] if place else None
        after = next((token for token in tokens[place + 1 : place + 3] if token.kind != "-"), None)
        is_first = before is None or before.kind in ("newline", ",", ";", "|") or group.gap
        if before and len(group.gap) < 2 and re.fullmatch(r"\d*+\.\d++", before.raw):
            yield tokens, before, group
        elif is_first and after and group.inner[0].kind == "-" and re.fullmatch(r"\d\.\d{3,}+", after.raw):
            yield tokens, after, group


def spelled(tokens: Sequence[TextToken]) -> str:
    """The text of some tokens, as it was typed but for comments."""
    kept = [token for token in tokens if token.kind != "comment"]
    text = "".join([x.gap + x.raw + spelled(x.inner) + x.closer if x.closer else x.gap + x.raw for x in kept])
    return text[len(kept[0].gap) :] if kept else ""


def split(tokens: Sequence[TextToken], *kinds: str) -> list[Tokens]:
    """The runs of tokens between those of some kinds."""
    pieces: list[Tokens] = [[]]
    for token in tokens:
        if token.kind in kinds:
            pieces.append([])
        else:
            pieces[-1].append(token)
    return pieces


def walk(tokens: Sequence[TextToken]) -> Iterator[TextToken]:
    """Every token, within brackets too."""
    stack = list(reversed(tokens))
    while stack:
        yield (token := stack.pop())
        stack += reversed(token.inner)


def has(tokens: Sequence[TextToken], *kinds: str) -> bool:
    """Whether a token of some kinds stands outside all brackets."""
    return not set(kinds).isdisjoint(map(_KIND, tokens))


def bracketed(tokens: Tokens) -> TextToken:
    """Some tokens, in square brackets that were not typed."""
    return TextToken("[", "[", tokens[0].line, text="[", inner=tokens, closer="]")
