"""Singular, as a child process that times itself, so that its start-up is not counted."""

import subprocess

from . import Data, Job, polynomial_text

_SECONDS = 0.02  # the least time that one batch of runs takes


def _job(setup: str, work: str, results: str) -> Job:
    """`work` is repeated; then `results` gives an ideal whose members are printed."""
    script = f"""
    {setup}
    int runs = 0; int start = rtimer;
    while (runs == 0 || rtimer - start < {int(_SECONDS * 1e6)}) {{ {work} runs++; }}
    print(rtimer - start); print(runs);
    short = 0; ideal answer = {results}; int k;
    for (k = 1; k <= ncols(answer); k++) {{ print(string(answer[k])); }}
    quit;
    """

    def run() -> list[str]:
        command = ["Singular", "--quiet", "--no-rc", "--ticks-per-sec=1000000"]
        return subprocess.run(command, input=script, text=True, capture_output=True, check=True).stdout.splitlines()

    return Job(run, lambda lines: lines[2:], seconds=lambda lines: int(lines[0]) / int(lines[1]) / 1e6)


def _field(data: Data, variables: str = "z") -> str:
    inputs = [polynomial_text([polynomial_text(tap, "t") for tap in taps], "z") for taps in data["taps"]]
    modulus = polynomial_text(data["modulus"], "t")
    ring = f"ring R = (0, t), ({variables}), dp; minpoly = {modulus};"
    return f"{ring} ideal given = {', '.join(inputs)}; poly p; list l;"


def product(data: Data) -> Job:
    return _job(_field(data), "p = given[1] * given[2];", "p")


def plane_product(data: Data) -> Job:
    count = len(data["taps"]) // 2
    a, b = (" + ".join(f"given[{first + k}]*w^{k}" for k in range(count)) for first in (1, count + 1))
    return _job(f"{_field(data, 'w, z')} poly a = {a}; poly b = {b};", "p = a * b;", "ideal(coeffs(p, w))")


def gcd(data: Data) -> Job:
    return _job(_field(data), "p = gcd(given[1], given[2]);", "simplify(p, 1)")


def factor(data: Data) -> Job:
    return _job(_field(data), "l = factorize(given[1], 2);", "simplify(l[1], 1)")


def lex_basis(data: Data) -> Job:
    names = ", ".join(data["variables"])
    setup = f"""option(redSB); ring L = 0, ({names}), lp; ideal result;
    ring R = 0, ({names}), dp; ideal given = {", ".join(data["equations"])}; ideal graded;"""
    return _job(setup, "setring R; graded = std(given); setring L; result = fglm(R, graded);", "simplify(result, 1)")
