"""Print, LaTeX, HTML and Markdown, rendered with the characters of a keyboard and with | between cells."""

import re
from html import unescape
from unicodedata import decimal

from numfield import InputError

from .languages import uncommented

JOIN = "\v"  # white space that stands for a line end, so that later lines keep their numbers

_CHARACTERS = {
    **{0xFEE0 + code: chr(code) for code in range(33, 127)},  # full width
    **dict.fromkeys(map(ord, "−–—‐‑‒﹣"), "-"),
    **dict.fromkeys(map(ord, "\xa0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"), ""),
    **dict.fromkeys(map(ord, "\x85\u2028\u2029"), "\n"),
    **dict.fromkeys(map(ord, "│┃║"), "|"),
    **dict.fromkeys(map(ord, "“”„"), '"'),
    **dict.fromkeys(map(ord, "‘’"), "'"),
    **dict.fromkeys(map(ord, "≈≃←"), "="),
    **str.maketrans({"…": "...", "٫": ".", "、": ","}),
}
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉₋", "0123456789-")
_IS_LATEX = re.compile(r"\\[A-Za-z]{2}|\\[\\{,]|(?<!\w)\$[^$\n]++\$|^ *+-?\d[-\d. ]*+& *+[-\d]", re.MULTILINE)
_STRING = re.compile(r""" "[^"\n]*+" | (?<![\w)\]}])'[^'\n]*+' """, re.VERBOSE)
_LATEX_TOKEN = re.compile(
    r"""[0-9][0-9.]*+ | \\\\(?:\[[-\d.\ a-z]{1,12}\]|\*)?[ \t]*+\n? | \\(?:begin|end)\{[\w*]++\}(?:\[[\w!]{1,5}\])?
    |\\sqrt\[\d++\] | \\cmidrule(?:\(\w++\))? | \\[A-Za-z]++\*? | \\. | (?<=\d)\{,\} | \{[-+]\} | --(?=[\d.])
    |\|\w\| | (?<!\S)%.* | &\ *+=\ *+&? | &(?=\ *+\\?\w[^&=\n]{0,30}+&?=) | (?<=[A-Za-z])~ | (?s:.)""",
    re.VERBOSE,
)
# What a token stands for. Each {} takes an argument, and {0}, {1}, ... take all up to the last that is named.
_LATEX = {
    token: meaning
    for meaning, tokens in {
        "": r"$ \[ \] \( \) \left \right \big \bigl \bigr \Big \Bigl \Bigr \bigg \biggl \biggr \displaystyle \centering"
        r" \small \nonumber \notag \bf \hline \toprule \midrule \bottomrule \addlinespace",
        " ": r"\, \; \: \! \quad \qquad ~",
        "{0:.0}": r"\phantom \hphantom \vphantom \label \tag \hspace \vspace \cline \cmidrule \caption",
        "{0}": r"\text \textbf \textit \textrm \texttt \textsf \mathbf \mathrm \mathit \mathsf \emph \num \mbox \bm"
        r" \underline \boldsymbol \ensuremath \operatorname",
        "{2}": r"\multirow \multicolumn",
        "(({0})/({1}))": r"\frac \dfrac \tfrac \nicefrac \sfrac",
        "√({0})": r"\sqrt",
        "{0}~": r"\tilde \widetilde",
        "=": r"\approx \simeq",
        "...": r"\dots \ldots \cdots \vdots",
        "*": r"\cdot",
        "×": r"\times",
        "π": r"\pi",
        "±": r"\pm",
        "∓": r"\mp",
        "-": "-- {-}",
        "+": "{+}",
        ",": "{,}",
        "_": r"\_",
    }.items()
    for token in tokens.split()
}
_WORDS = re.compile(r"\\(alpha|beta|gamma|delta|phi|psi|varphi|[tT]heta|cos|sin|tan|exp)")
_EQUATION = re.compile(r" *+\\?\w[^&=\n]{0,30}+&?=")
_ENVIRONMENT = re.compile(r"\\(begin|end)\{([\w*]++)\}.*")


def rendered(text: str) -> tuple[str, bool]:
    """A text without its markup, and whether that was LaTeX."""
    text = re.sub(r"\x1b\[[\d;]*+m", "", text).replace("\v", "\n").replace("\f", "\n").replace("\\[Pi]", "Pi")
    if re.search(r"(?i)</t[dh]>", text):
        text = unescape(re.sub(r"(\s*+)<(/?[A-Za-z]\w*+)[^<>]*+>(\s*+)|\s++", _html_tag, text))
    if not text.isascii():
        text = re.sub(r"(?<=\d)[\u2009\u200a\u202f](?=\d)", "", text).translate(_CHARACTERS)
        text = re.sub(r"(?![0-9])\d", lambda digit: str(decimal(digit[0])), text)
        text = re.sub(r"₋?[₀-₉]++", lambda index: f"_{{{index[0].translate(_LOWERED)}}}", text)
    is_latex = ("\\" in text or "$" in text or "&" in text) and _IS_LATEX.search(_STRING.sub("", uncommented(text)))
    if is_latex:
        text = _Latex(text).whole()
    if "|" in text:
        text = re.sub(r"(?m)^[ \t]*+\|.*", lambda row: re.sub(r"`|(?<!\w)\*\*|\*\*(?![\w(-])", "", row[0]), text)
    return text, bool(is_latex)


def _html_tag(tag: re.Match[str]) -> str:
    meanings = {"/td": "|", "/th": "|", "/tr": "\n", "sup": "^{", "sub": "_{", "/sup": "}", "/sub": "}"}
    is_spaced = tag[2] is None or tag[1] or tag[3]
    space = JOIN * tag[0].count("\n") or (" " if is_spaced else "")
    return meanings.get((tag[2] or "").lower(), "") + space


class _Latex:
    """Expands the commands that it knows, and leaves the others for the grammar to refuse."""

    def __init__(self, text: str):
        if "\\," in text:  # between groups of digits
            text = re.sub(r"(?<=\d)\\,(?=\d)", "", text)
        self.rest = _LATEX_TOKEN.findall(text)[::-1]
        self.has_equations = "=" in text

    def whole(self) -> str:
        """The text."""
        try:
            return self.until("")
        except RecursionError:
            raise InputError("the text is nested too deeply") from None

    def until(self, closer: str, is_matrix: bool = False) -> str:
        """The text up to a closing token."""
        pieces: list[str] = []
        while self.rest and not (closer and self.rest[-1].startswith(closer)):
            token = self.rest.pop()
            if token[0] in "0123456789 " or token == "-":  # most of a table
                pieces.append(token)
            elif token == "$":
                continue
            elif token == r"\over":
                pieces = [f"({''.join(pieces)})/({self.until(closer)})"]
                self.rest += [closer] if closer else []
            elif is_matrix and token.startswith(("&", "\\\\", "\n")):
                pieces.append({"&": ",", "\\": ";", "\n": JOIN}[token[0]])
            else:
                pieces.append(self.expanded(token, "".join(pieces[-3:]).rstrip()))
        del self.rest[-1:]
        return "".join(pieces)

    def argument(self) -> str:
        """The next group without its braces, or the next token. Of a numeral it is the first digit."""
        while self.rest and self.rest[-1] == " ":
            self.rest.pop()
        token = self.rest.pop() if self.rest else ""
        if token[:1].isdigit():
            self.rest += token[:0:-1]
            return token[0]
        return self.until("}") if token == "{" else self.expanded(token, "")

    def expanded(self, token: str, before: str) -> str:
        """The text of one token with its arguments."""
        if token in _LATEX:
            count = max(map(int, re.findall(r"\{(\d)", _LATEX[token])), default=-1) + 1
            arguments = [self.argument() for _ in range(count)]
            if token == r"\multicolumn" and re.fullmatch(r"\d\d?", arguments[0]):
                return "|".join([arguments[2]] * int(arguments[0]))
            if token.endswith("frac") and re.search(r"(?<![\w^.])\d++$", before) and "".join(arguments).isdigit():
                raise InputError(f"{before[-1]}{token} may be a mixed number or a product: write + or \\cdot")
            if token in (r"\left", r"\right") and self.rest[-1:] == ["."]:
                self.rest.pop()
            return _LATEX[token].format(*arguments)
        if token == "{":
            return "{" + self.until("}") + "}"
        if token.startswith(r"\sqrt["):
            return f"(({self.argument()})^(1/{token[6:-1]}))"
        if environment := _ENVIRONMENT.fullmatch(token):
            return self.environment(environment[2], before) if environment[1] == "begin" else ""
        return self.punctuation(token)

    def environment(self, name: str, before: str) -> str:
        """A matrix in brackets; nothing for the start of any other environment."""
        if name.rstrip("*") in ("tabular", "array", "longtable") and re.search(r"@\{?[.,]", self.argument()):
            raise InputError("this table splits its numbers at the point: write each in one cell")
        if name.endswith("matrix") or (name == "array" and before.endswith(("(", "["))):
            return "[" + self.until(r"\end", is_matrix=True) + "]"
        return ""

    def punctuation(self, token: str) -> str:
        """The text of a token that has no arguments."""
        if token.startswith("\\\\"):
            return "\n"
        if token.startswith("&"):
            is_before_name = self.has_equations and _EQUATION.match("".join(self.rest[:-40:-1]))
            return "=" if "=" in token else "," if is_before_name else "|"
        if word := _WORDS.fullmatch(token):
            return " " + word[1]
        if re.fullmatch(r"\|\w\|", token):
            return f"abs({token[1]})"
        return token[1] if token in (r"\{", r"\}", "\\ ") else token
