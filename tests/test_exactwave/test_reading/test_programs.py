"""Seeded random programs are read as gcc, gfortran, Octave and Python run them, or are refused.

Each program sets an array h. It is read twice: as a file whose suffix tells its language, and as a bare text.
"""

import math
import os
import random
import shutil
import subprocess

import numpy as np
import pytest

from exactwave import InputError, Number
from exactwave._reading.draft import Draft
from exactwave._reading.text.grids import grids_in_text

COUNT = int(os.environ.get("PROGRAMS", "120"))
SEED = int(os.environ.get("PROGRAM_SEED", "0"))


def needs(tool):
    return pytest.mark.skipif(shutil.which(tool) is None, reason=f"needs {tool}")


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout


def printed(output):
    """The arrays of an output that has a line of real and imaginary parts for each."""
    rows = [list(map(float, line.split())) for line in output.splitlines()]
    return [[complex(a, b) for a, b in zip(row[::2], row[1::2])] for row in rows]


def expression(rng, atoms, divisors, operators, calls, depth=2):
    """Operands with operators between them, and brackets by chance: the language says what it means."""

    def operand():
        if depth and rng.random() < 0.3:
            return rng.choice(calls).format(expression(rng, atoms, divisors, operators, calls, depth - 1))
        return rng.choice(atoms)

    text = rng.choice(["", "", "-"]) + operand()
    for _ in range(rng.choice([0, 0, 1, 1, 2])):
        operator = rng.choice(operators)
        is_division = "/" in operator or "%" in operator
        text += operator + (rng.choice(divisors) if is_division else operand())
    return text


def check(programs, expected, suffix, least_read):
    """No program is misread, and enough are read for that to mean something."""
    assert len(programs) == len(expected)
    read = 0
    for text, values in zip(programs, expected):
        if not any(values):  # an array of zeros is storage, and is skipped with a note
            continue
        for draft in (Draft(suffix=suffix), Draft()):
            try:
                grids = [grid for grid in grids_in_text(text, draft) if grid.label.lower() == "h"]
                found = [
                    complex(Number(cell) * Number(grid.factor or 1))
                    for grid in grids
                    for row in grid.rows
                    for cell in row
                ]
            except InputError:
                continue
            if any("makes it 0" in note or "no comma" in note for note in draft.notes):  # read as meant, with a warning
                continue
            assert found == pytest.approx(values, rel=1e-5, abs=1e-4), f"{draft.suffix}\n{text}"
            read += bool(draft.suffix)
    assert read >= least_read * len(programs)


def c_program(rng):
    kind = rng.choice(["double", "double", "float", "int", "long", "int32_t"])
    whole = ["1", "3", "7", "12", "014", "0x1F", "2L", "Q", "N", "(1<<Q-2)", "(40>>1+1)", "(17%5)", "(int)(0.3*25)"]
    atoms = (
        whole
        if kind.startswith(("int", "long")) and rng.random() < 0.6
        else [*whole, "0.5", "1.25f", "3.", "2e-1", "s"]
    )
    calls = ["({})", "(double)({})", "(int)({})", "SQ({})", "floor({})", "sqrt(2.0)*({})"]

    def cell():
        return expression(rng, atoms, ["2", "4", "3", "2.0", "Q"], ["+", " - ", "*", " * ", "/", " / "], calls)

    count = rng.randint(2, 4)
    separator = rng.choice([", ", ",", ",\n  ", ", /* 1, 2 */ ", ", // 0.5,\n"])
    head = f"#define Q 5\n#define N {rng.choice(['3', '1+2', '(1+2)'])}\n#define SQ(x) x*x\n"
    head += f"const {rng.choice(['double', 'int'])} s = {rng.choice(['2.5', '7/2.0', '4'])};\n"
    if rng.random() < 0.25:
        return head + f"{kind} h[{count}];\n" + "".join(f"h[{k}] = {cell()};\n" for k in range(count))
    return head + f"{kind} h[{rng.choice(['', count])}] = {{{separator.join(cell() for _ in range(count))}}};\n"


@needs("gcc")
def test_c(tmp_path):
    rng = random.Random(SEED)
    programs = [c_program(rng) for _ in range(COUNT)]
    show = 'for (int k = 0; k < sizeof h / sizeof *h; k++) printf("%.17g 0 ", (double) h[k]); puts("");'
    body = "".join(f"{{\n{text}{show}}}\n#undef N\n" for text in programs)
    (tmp_path / "a.c").write_text(f"#include <math.h>\n#include <stdint.h>\n#include <stdio.h>\nint main() {{{body}}}")
    run("gcc", "-w", "-o", tmp_path / "a", tmp_path / "a.c", "-lm")
    check(programs, printed(run(tmp_path / "a")), "c", 0.4)


def fortran_program(rng):
    kind, count = rng.choice(["real(8)", "real(8)", "integer", "double precision"]), rng.randint(2, 4)
    head = f"integer, parameter :: n = 3\nreal(8), parameter :: s = {rng.choice(['2.5d0', '3', 'sqrt(3d0)'])} ! s = 2\n"
    atoms = ["1", "3", "7", "014", "n", "N", "2**3", "2**(-1)", "0.5", "1.25d0", "3._8", "2d-1", "S", "s**2"]
    calls = ["({})", "dble({})", "int({})", "nint(1.1d0*({}))", "real({}, 8)"]

    def cell():
        return expression(rng, atoms, ["2", "4", "2.0", "n"], ["+", " - ", "*", "/", " / "], calls)

    form = rng.randrange(4)
    if form == 0:
        values = [rng.choice(["1", "-3", "2*4", "2 * -1", "n*7"]) for _ in range(count)]
        size = sum(3 if value[0] == "n" else 2 if "*" in value else 1 for value in values)
        return head + f"{kind} :: h({size})\ndata h /{', '.join(values)}/\n"
    if form == 1:
        return head + f"{kind} :: h(0:{count - 1})\n" + "".join(f"H({k}) = {cell()}\n" for k in range(count))
    if form == 2:
        values = ", ".join(str(rng.randint(-20, 20)) for _ in range(count))
        return head + f"{kind} :: h({count})\nh = (/ {values} /){rng.choice(['/4', '/4.0', '*2', '*s/2', ''])}\n"
    values = rng.choice([", &\n  ", ", & ! 1, 2\n  & "]).join(cell() for _ in range(count))
    return head + f"{kind}, dimension({count}) :: h\nh = [real(8) :: {values}]\n"


@needs("gfortran")
def test_fortran(tmp_path):
    rng = random.Random(SEED)
    programs = [fortran_program(rng) for _ in range(COUNT)]
    show = "print '(*(es26.17e3))', dcmplx(h)\n"
    routines = "".join(f"subroutine p{k}\n{text}{show}end\n" for k, text in enumerate(programs))
    (tmp_path / "a.f90").write_text(routines + "".join(f"call p{k}\n" for k in range(COUNT)) + "end\n")
    run("gfortran", "-w", "-ffree-line-length-none", "-o", tmp_path / "a", tmp_path / "a.f90")
    check(programs, printed(run(tmp_path / "a")), "f90", 0.4)


def matlab_program(rng):
    atoms = ["1", "3", "014", "0.5", "2e-1", "s", "i", "2i", "s^2", "2^-1", "2^3^2", "a(2)", "s'", "sqrt(3)"]
    operators = ["+", "-", " + ", " - ", " -", " +", "- ", "*", " * ", ".*", "/", " / ", "./"]

    def cell():
        return expression(rng, atoms, ["2", "4", "s", "2i"], operators, ["({})", "( {} )", "conj({})"], 1)

    cells = [cell() for _ in range(rng.randint(2, 4))]
    body = cells[0] + "".join(rng.choice([" ", " ", ", ", ",", "  ", " ... % 1, 2\n "]) + cell for cell in cells[1:])
    before, after = rng.choice(["", "", "2*", "-", "1/4*"]), rng.choice(["", "'", ".'", "/4", "'/s", "./2", "*2"])
    change = rng.choice(["", "", "h = h/2;\n", "h = h';\n", "h = -h*s; % h = 0\n", "h(2) = 1;\n", "h = [h h];\n"])
    if "'" in after and "[" in change:
        change = ""
    return f"s = {rng.choice(['3', '1+2', '1+i', '-2'])}; a = [4 5 6];\nh = {before}[{body}]{after};\n{change}"


@needs("octave")
def test_octave(tmp_path):
    rng = random.Random(SEED)
    programs = [matlab_program(rng) for _ in range(COUNT)]
    show = "printf('%.17g ', [real(h(:)) imag(h(:))]'); printf('\\n');\n"
    (tmp_path / "a.m").write_text("".join(text + show for text in programs))
    check(programs, printed(run("octave", "--no-gui", "--norc", "--quiet", tmp_path / "a.m")), "m", 0.4)


def python_program(rng):
    atoms = [
        "1",
        "3",
        "0o14",
        "0x1F",
        "1_000",
        "0.5",
        "2e-1",
        "s",
        "2**3",
        "2**-1",
        "(1<<s-2)",
        "(17 % 5)",
        "a[1]",
        "a[-1]",
    ]
    calls = ["({})", "int({})", "float({})", "round({})", "math.floor({})"]

    def cell():
        return expression(
            rng, atoms, ["2", "4", "s", "2.0"], ["+", " - ", " -", "*", "/", " / ", "//", " // "], calls, 1
        )

    body = rng.choice([", ", ",", ",\n  ", ",  # 1, 2\n  "]).join(cell() for _ in range(rng.randint(2, 4)))
    forms = ["[{}]", "[{}]", "({})", "2*[{}]", "[{}]*2", "[{}] + [1, 2]", "np.array([{}])*2", "np.array([{}]) / 4"]
    forms += ["np.array([{}], dtype=int)", "np.array([{}]) // 2", "(np.array([{}])*3).astype(np.int32)"]
    value = rng.choice(["5", "11 % 6", "11 // 2", "2 + 3"])
    return f"s = {value}\na = [4, 5, 6]\nh = {rng.choice(forms).format(body)}\n"


def test_python():
    rng = random.Random(SEED)
    programs, expected = [python_program(rng) for _ in range(COUNT)], []
    for text in programs:
        names = {"np": np, "math": math}
        exec(text, names)
        expected.append(list(map(complex, names["h"])))
    check(programs, expected, "py", 0.6)
