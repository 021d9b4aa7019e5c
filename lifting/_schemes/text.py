"""Lifting schemes as text: in full, as the command prints them; in brief, for a `repr`; and for a notebook."""

from collections.abc import Sequence

from filterbank._internal import decimal_text, printable, readable_text
from laurent import Laurent
from numfield._internal import abbreviate

from .._code.latex import forward_rows
from .figures import MeasuredChain

CONVENTION = "Start with s[n] = x[2n] and d[n] = x[2n+1]; (z s)[n] = s[n+1]."
STEP_LINES = {"predict": "  predict  d += ({}) s", "update": "  update   s += ({}) d", "swap": "  swap     s, d = d, s"}
SCALE_LINES = ("  scale    s *= {}", "  scale    d *= {}")
BRIEF_LINES = 16  # of steps, in a `repr` or a notebook
_BRIEF_WIDTH, _BRIEF_DIGITS = 90, 8  # the characters of a filter there, and the digits of one that has more


def heading(name: str | None, count: int, digits: int | None) -> str:
    """The first line about some schemes: their name, their number and their tier."""
    title = f"{printable(name)}: " if name else ""
    tier = "exact" if digits is None else f"correctly rounded to {digits} digits"
    return f"{title}{count} lifting scheme{'' if count == 1 else 's'}, {tier}"


def scheme_text(scheme: MeasuredChain, digits: int | None, place: int = 1) -> str:
    """A scheme with its costs. An exact constant that is not rational gets its decimals too."""
    sizes = f"largest constant {scheme.largest_constant:.4g}, error growth {scheme.error_growth:.3g}"
    lines = [f"scheme {place}: {_costs(scheme)}, {sizes}"]
    for template, value in _templates(scheme):
        if value is None:
            lines.append(template)
        elif digits is not None:
            lines.append(template.format(decimal_text(value, digits)))
        else:
            lines.append(template.format(str(value)))
            if value._field.degree > 1 or value._radicand is not None:
                lines.append(f"           = {decimal_text(value, 20)} to 20 digits")
    if scheme.mirrored:
        lines.append("  ends     mirrored")
    if scheme.bits is not None:
        lines += _hardware_lines(scheme, scheme.bits)
    return "\n".join(lines)


def _costs(scheme: MeasuredChain) -> str:
    return f"{scheme.multiplications} multiplications, {scheme.additions} additions"


def _templates(scheme: MeasuredChain) -> list[tuple[str, Laurent | None]]:
    """The line of each step and of each scale, with the filter that goes into it."""
    return [*((STEP_LINES[step.kind], step.filter) for step in scheme.steps), *zip(SCALE_LINES, scheme.scale)]


def _hardware_lines(scheme: MeasuredChain, bits: int) -> list[str]:
    lines = [f"  bits     {bits}"]
    if scheme.distance is not None:
        units = f", or {scheme.distance * 2**bits:.2f}*2^-{bits}," if scheme.distance else ""
        lines += [f"  distance {scheme.distance:.3g}{units} from the true filters"]
    leak = f"{scheme.leak.decimal(3)} of a constant gets" if scheme.leak else "0: no constant gets"
    return [
        *lines,
        f"  leak     {leak} into the high band",
        f"  adders   {scheme.adders}, in canonical signed digits",
        f"  headroom {', '.join(map(str, scheme.headroom)) or 'no'} bits, step by step",
    ]


def brief_lines(scheme: MeasuredChain) -> list[str]:
    """A scheme's steps and scale on a screen. A constant that is cut to a few digits has ~ before it."""

    def brief(value: Laurent) -> str:
        whole = readable_text(value, _BRIEF_WIDTH) if scheme.digits is None else decimal_text(value, scheme.digits)
        if whole is not None and len(whole) <= _BRIEF_WIDTH:
            return whole
        return "~ " + abbreviate(decimal_text(value, min(_BRIEF_DIGITS, scheme.digits or _BRIEF_DIGITS)), _BRIEF_WIDTH)

    templates, left_out = _templates(scheme), len(scheme.steps) - BRIEF_LINES
    if left_out > 1:
        templates[BRIEF_LINES:-2] = [(f"  ...      {left_out} more steps", None)]
    lines = [template if value is None else template.format(brief(value)) for template, value in templates]
    return [*lines, "  ends     mirrored"] if scheme.mirrored else lines


def notebook_latex(schemes: Sequence[MeasuredChain]) -> str:
    """The first few of some schemes as displayed equations, with long constants rounded."""
    rows: list[str] = []
    for place, scheme in enumerate(schemes, 1):
        if len(rows) > BRIEF_LINES:
            rows.append(rf"& \text{{and {len(schemes) - place + 1} more}}")
            break
        is_short = scheme.digits is None and all(
            readable_text(value, _BRIEF_WIDTH) for value in (*scheme._filters, *scheme.scale)
        )
        digits = None if is_short else min(_BRIEF_DIGITS, scheme.digits or _BRIEF_DIGITS)
        own = forward_rows(scheme, digits)
        if len(scheme.steps) > BRIEF_LINES + 1:
            own[2 + BRIEF_LINES : -2] = [r"&\;\;\vdots"]
        remark = "" if digits is None else f", shown to {digits} digits"
        rows += [rf"& \text{{scheme {place}: {_costs(scheme)}{remark}}}", *own]
    body = r" \\ ".join(rows)
    return rf"$$\begin{{aligned}} {body} \end{{aligned}}$$"
