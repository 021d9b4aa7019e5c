"""Which languages a text may be in.

Each mark that a text shows rules some languages out. Where those that are left give a spelling different values, the
grammar refuses it. "plain" is mathematics as people type or print it, "c" includes C++, C# and Java, and "script"
is JavaScript, Go, Rust, Kotlin or Swift.
"""

import re


class Languages(frozenset[str]):
    """The languages that are not ruled out."""

    def may_be(self, *names: str) -> bool:
        """Whether one of these is still possible."""
        return not self.isdisjoint(names)

    def must_be(self, *names: str) -> bool:
        """Whether no other is."""
        return self.issubset(names)


PLAIN = Languages(["plain"])
_ALL = {"plain", "c", "script", "fortran", "matlab", "python", "julia", "r", "mathematica", "verilog", "vhdl"}
_SUFFIXES = {
    "c": "c h cc cpp cxx hpp java cs cu ino",
    "script": "js ts go rs kt swift",
    "fortran": "f for f77 f90 f95 f03 f08",
    "matlab mathematica": "m",
    "mathematica": "wl wls",
    "python": "py",
    "julia": "jl",
    "r": "r",
    "verilog": "v vh sv svh",
    "vhdl": "vhd vhdl",
}
_C_TYPE = r"(?:float|double|u?int\w{0,12}|short|long|char|unsigned|q\d+_t|float\d\d_t)"
# A mark that contradicts those above it is passed over, so the surest come first.
_SURE_MARKS = (
    ("vhdl", r"(?i:\b(?:constant|signal) ++\w++ *+:[^=;]{1,200}:=)|\bto_signed\(|\bstd_logic"),
    ("verilog", r"\d'[sS]?[dhb][\da-fA-F]|\b(?:localparam|endmodule|endcase)\b|^[ \t]*+assign \w|= *+'\{"),
    (
        "fortran",
        r"(?i:^[ \t]*+(?:data\b[^/\n]{1,200}+(?:\n.{0,9})?/|parameter *+\(\w++ *+=|implicit none|double precision"
        r"|(?:real|integer|complex)\b(?:[^\n:]{0,80}::|\*\d| ++\w++ ?\()))|\(/|^ {6}[A-Z]\w*+\(\d++\) *+= *+\S++$",
    ),
    ("script", r"^[ \t]*+(?:let|var|val|(?:pub )?(?:const|static)(?= \w++ *+:)) |\[\]\w++\{"),
    (
        "c",
        rf"^[ \t]*+#[ \t]*+(?:define|include)\b|\b(?:std|Eigen|arma)::|\({_C_TYPE}\)|\bconst(?:expr)? \w++ \w++ ?\["
        rf"|\b{_C_TYPE}[ \t*\[\]]++\w++ ?(?:\[[^\]\n]{{0,40}}\] ?)*+(?:;|=\s*+\{{|=[^\n;]{{0,200}}+;)",
    ),
    ("python", r"\b(?:np|numpy|torch|pywt|math)\.\w|^(?:>>> |import \w|from \w++ import |def \w)|\b(?:array|tensor)\("),
    (
        "julia",
        r"^julia>|\b(?:Float|Int|ComplexF)\d\d?[\[}(]|\b(?:Vector|Rational)\{"
        r"|\dim\b|^const \w++ = [^;\n]*+$|^using [A-Z]",
    ),
    ("r", r"\w ?<- ?[\w(-]|\bc\("),
    ("mathematica", r"\b(?:Sqrt|Cos|Sin|N|List|Rational)\[|\*\^|^(?:In|Out)\[\d++\]:?="),
    ("matlab", r"^(?:>> |octave:|function\b[^\n(]{0,80}=)|\b(?:zeros|fliplr|numel|u?int(?:8|16|32))\("),
)
_WEAK_MARKS = (
    ("matlab", r"[^\s.][ \t]*+\.\.\.[ \t]*+\n\s*+[-\d(]"),
    ("matlab julia", r"\]\.?'|(?<![\d.])\.[*/^]"),
    ("fortran", r"&[ \t]*+\n(?![^\n]*+\\\\)|\d_[dw]p\b"),
    ("fortran matlab plain", r"\.\d*+[dD][-+]?\d"),
    ("python", r"\blen\("),
    ("c script python verilog plain", r"\w\[0\]"),
    ("matlab julia script fortran plain", r"=[ \t]*+[^\n=\[]{0,40}\[[^\]]{0,9999}+\][^\n;]{0,40};"),
)
_COMMENT = re.compile(
    r"""/\*(?s:.*?)(?:\*/|\Z) | \(\*(?![,)])(?s:.*?)(?:\*\)|\Z) | \#=(?!=)(?s:.{0,400}?)=\#
    |^[ \t]*+(?:%\{[ \t]*+$(?s:.*?)(?:^[ \t]*+%\}|\Z) | r?\"\"\"(?s:.*?)(?:\"\"\"|\Z))
    |(?<![^\s,;&\]}])(?:\#(?![ \t]*+(?:define|include)\b)|[%!]|//|--\ ).*""",
    re.VERBOSE | re.MULTILINE,
)

# The rest of a long run of plain numbers shows nothing that its start does not.
_CELL = r"(?:[-+]?[\d.]++(?:e[-+]?\d++)?f?[\s,]++)"
_LONG_RUN = re.compile(rf"(?<![\w.])({_CELL}{{20}}){_CELL}++")


def uncommented(text: str) -> str:
    """A text without what is a comment in some language, with its lines in their places."""
    if not any(start in text for start in ("/*", "(*", "#", "%", "!", "//", "-- ", '"""')):
        return text
    return _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)


def languages_of(text: str, suffix: str = "") -> Languages:
    """The languages of a text, by its marks and by the suffix of its file's name."""
    code = _LONG_RUN.sub(r"\1\n", uncommented(text))
    by_suffix = [names for names, suffixes in _SUFFIXES.items() if suffix.lower() in suffixes.split()]
    sure, weak = (
        [names for names, mark in marks if re.search(mark, code, re.MULTILINE)] for marks in (_SURE_MARKS, _WEAK_MARKS)
    )
    if re.search(r"^[ \t]*+%|; *+%", text, re.MULTILINE):
        weak.append("matlab plain")
    possible = _ALL
    for names in (*sure, *by_suffix, *weak):
        possible = possible.intersection(names.split()) or possible
    if "matlab" in possible and "mathematica" in possible and len(possible) == 2:  # both use .m
        possible = {"mathematica" if "{" in code and "[" not in code else "matlab"}
    return Languages(possible)
