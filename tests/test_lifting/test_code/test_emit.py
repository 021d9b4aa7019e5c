import re
import shutil
import subprocess

import numpy as np
import pytest

from exactwave import family, lift, show, to_numpy

NAMES = ["haar", "cdf53", "cdf97", "db4", "bior3.9", "cdb3"]
X = [3, -1, 4, 1, -5, 9, 2, -6, 5, 3, -5, 8, 9, -7]
HOSTILE = 'x*/ "\n#error *) \\end{align*} %_ \\\n! &'

C_MAIN = """
#include <stdio.h>
int main(void) {{
    {kind} x[] = {{{x}}}, low[7], high[7], back[14];
    w_forward(x, 14, low, high);
    w_inverse(low, high, 14, back);
    {kind} *lists[] = {{low, high, back, back + 7}};
    for (int j = 0; j < 4; j++) for (int k = 0; k < 7; k++) printf("%.17g ", {real}(lists[j][k]));
#if {is_real}
    int64_t y[] = {{{x}}};
    w_forward_int(y, 13);
    for (int k = 0; k < 13; k++) printf("%ld ", (long)y[k]);
    w_inverse_int(y, 13);
    for (int k = 0; k < 13; k++) printf("%ld ", (long)y[k]);
#endif
    return 0;
}}
"""
FORTRAN_MAIN = """
program main
  use w_lifting
  {kind}(real64) :: x(14) = [{x}], low(7), high(7), back(14)
  integer(int64) :: y(14) = [{x}]
  call w_forward(x, low, high)
  call w_inverse(low, high, back)
  print *, dble(low), dble(high), dble(back)
{integers}
end program main
"""
FORTRAN_INTEGERS = "call w_forward_int(y(1:13))\nprint *, y(1:13)\ncall w_inverse_int(y(1:13))\nprint *, y(1:13)"


def expected(name, scheme):
    """The bands by direct convolution, the signal, and for real schemes the same for 13 integers."""
    values = [
        (np.sqrt(2) * sum(tap.conjugate() * X[(2 * n + k) % 14] for k, tap in enumerate(to_numpy(f), f.low))).real
        for f in family(name).analysis
        for n in range(7)
    ]
    if not scheme.is_real:
        return values + X
    even, odd = sorted(scheme.wavedec(X[:13], integer=True).as_list(), key=len, reverse=True)
    return values + X + [(even, odd)[k % 2][k // 2] for k in range(13)] + X[:13]


def compile_and_run(compiler, flags, path, source):
    if shutil.which(compiler) is None:
        pytest.skip(f"{compiler} is not installed")
    path.write_text(source)
    subprocess.run([compiler, *flags, path.name, "-o", "main"], cwd=path.parent, check=True)
    return [float(word) for word in subprocess.check_output([path.parent / "main"]).split()]


@pytest.mark.parametrize("name", NAMES)
def test_c(name, tmp_path):
    (scheme,) = lift(name)
    kind, real = ("double", "") if scheme.is_real else ("double complex", "creal")
    main = C_MAIN.format(kind=kind, real=real, x=str(X)[1:-1], is_real=int(scheme.is_real))
    flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
    found = compile_and_run("cc", flags, tmp_path / "w.c", scheme.emit("c", "w") + main)
    assert found == pytest.approx(expected(name, scheme), abs=1e-12)


@pytest.mark.parametrize("name", NAMES)
def test_fortran(name, tmp_path):
    (scheme,) = lift(name, digits=60 if name == "db4" else None)
    kind, integers = ("real", FORTRAN_INTEGERS) if scheme.is_real else ("complex", "")
    main = FORTRAN_MAIN.format(kind=kind, x=str(X)[1:-1], integers=integers)
    found = compile_and_run(
        "gfortran", ["-std=f2008", "-fcheck=all"], tmp_path / "w.f90", scheme.emit("fortran", "w") + main
    )
    assert found == pytest.approx(expected(name, scheme), abs=1e-12)


@pytest.mark.parametrize("name", NAMES)
def test_python(name):
    (scheme,), module = lift(name), {}
    exec(scheme.emit("python", HOSTILE), module)
    bands = module["forward"](X)
    found = [*np.concatenate(bands).real, *module["inverse"](*bands).real]
    if scheme.is_real:
        mixed = module["forward_int"](X[:13])
        found += [*mixed, *module["inverse_int"](mixed)]
    assert found == pytest.approx(expected(name, scheme), abs=1e-12)


def test_mathematica_and_latex():
    (scheme,) = lift("cdf53")
    code = scheme.emit("mathematica", "cdf53")
    assert "odd += -(0.50000000000000000) * (even + RotateLeft[even, 1]);" in code
    assert all(f"cdf53{part}[" in code for part in ("Forward", "Inverse", "ForwardInteger", "InverseInteger"))
    assert all(code.count(left) == code.count(right) for left, right in ("()", "[]", "{}"))
    assert r"d &\leftarrow d - \left(\frac{1}{2} \left(-z - 1\right)\right) s" in scheme.emit("latex")


def test_a_name_stays_text(tmp_path):
    (scheme,) = lift("haar")
    header = show(family("ghm")._annotated(HOSTILE), "c")
    main = 'int puts(const char *);\nint main(void) { return puts("1") < 0; }'
    assert compile_and_run("cc", [], tmp_path / "w.c", header + scheme.emit("c", HOSTILE) + main) == [1]
    assert scheme.emit("mathematica", HOSTILE).count("*)") == scheme.emit("mathematica").count("*)")
    assert scheme.emit("latex", HOSTILE).count(r"\end{align*}") == 4
    source = scheme.emit("fortran", HOSTILE) + "program main\nprint *, 1\nend program main\n"
    assert compile_and_run("gfortran", [], tmp_path / "w.f90", source) == [1]


def test_mirrored_mathematica_defines_all_that_it_calls():
    for name in ("cdf53", "rbio1.5"):
        code = lift(name, mirror=True)[0].emit("mathematica", "w")
        defined = set(re.findall(r"^(w\w+)\[.*\] :=", code, re.MULTILINE))
        assert set(re.findall(r"\b(w[A-Z]\w*)\[", code)) == defined >= {"wForward", "wInverse", "wForwardBlock"}
        assert all(code.count(left) == code.count(right) for left, right in ("()", "[]", "{}"))
