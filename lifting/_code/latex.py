"""A scheme as displayed equations, for a document that loads amsmath."""

import unicodedata
from collections.abc import Sequence

from filterbank._internal import DEFAULT_DIGITS, filter_latex, latex_text
from laurent import Laurent

from .._steps.steps import Chain, Step

_LONGEST = 1500  # characters of one exact filter; TeX has no box for a line of twice as many
_SPLIT = (r"s_n &\leftarrow x_{2n}", r"d_n &\leftarrow x_{2n+1}")
_JOIN = (r"x_{2n} &\leftarrow s_n", r"x_{2n+1} &\leftarrow d_n")
_ROUNDING = r"\left\lfloor # + \tfrac{1}{2} \right\rfloor"


def latex(scheme: Chain, name: str) -> str:
    """The forward, inverse and integer steps. z advances a sequence."""
    letters = (c for c in unicodedata.normalize("NFKD", name[:200]) if not unicodedata.combining(c))
    title = latex_text("".join(c if c.isascii() else "?" for c in letters))  # pdflatex stops at most other letters
    digits, remark = scheme.digits, ""
    if digits is None and any(len(value.latex()) > _LONGEST for value in (*scheme._filters, *scheme.scale)):
        digits, remark = DEFAULT_DIGITS, f", to {DEFAULT_DIGITS} digits"
    unscaling = _scale_rows(scheme, digits, "^{-1}")
    parts = {
        "forward": forward_rows(scheme, digits),
        "inverse": [*unscaling, *_step_rows(scheme.steps[::-1], digits, "- #"), *_JOIN],
    }
    if scheme.is_real:
        parts["integer forward"] = [*_SPLIT, *_step_rows(scheme.steps, digits, f"+ {_ROUNDING}")]
        parts["integer inverse"] = [*_step_rows(scheme.steps[::-1], digits, f"- {_ROUNDING}"), *_JOIN]
    blocks = []
    for heading, rows in parts.items():
        body = " \\\\\n".join(rows)
        blocks.append(f"\\paragraph{{{title}: {heading}{remark}}}\n\\begin{{align*}}\n{body}\n\\end{{align*}}\n")
    text = "\n".join(blocks)
    return text if len(scheme.steps) < 20 else f"\\begingroup\\allowdisplaybreaks\n{text}\\endgroup\n"


def forward_rows(scheme: Chain, digits: int | None) -> list[str]:
    """The rows of an alignment for the forward transform, with the constants exact or to so many digits."""
    return [*_SPLIT, *_step_rows(scheme.steps, digits, "+ #"), *_scale_rows(scheme, digits, "")]


def _spelled(value: Laurent, digits: int | None) -> str:
    return rf"\left({filter_latex(value, digits)}\right)"


def _step_rows(steps: Sequence[Step], digits: int | None, template: str) -> list[str]:
    """A row for each step. `template` is what follows the target, with # for the filtered source."""
    rows = []
    for step in steps:
        if step.filter is None:
            rows.append(r"s &\leftrightarrow d")
        else:
            target, source = "ds" if step.kind == "predict" else "sd"
            change = template.replace("#", f"{_spelled(step.filter, digits)} {source}")
            rows.append(rf"{target} &\leftarrow {target} {change}")
    return rows


def _scale_rows(scheme: Chain, digits: int | None, exponent: str) -> list[str]:
    return [rf"{half} &\leftarrow {_spelled(f, digits)}{exponent} {half}" for half, f in zip("sd", scheme.scale)]
