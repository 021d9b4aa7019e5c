"""python-flint's `fmpq_poly`, with nothing round it."""

from flint import fmpq, fmpq_poly

from . import Data, Job, polynomial_text


def product(data: Data) -> Job:
    a, b = (fmpq_poly([fmpq(tap[0]) for tap in taps]) for taps in data["taps"])
    return Job(lambda: a * b, lambda p: [polynomial_text(p.coeffs(), "z")])
