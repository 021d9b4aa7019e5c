"""Lifting a bank: the most stable scheme found, one named branch, or every Euclidean one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import product
from math import prod
from typing import TYPE_CHECKING, Any

from filterbank import FilterBank
from filterbank._internal import DEFAULT_DIGITS, two_band_filters
from numfield import InputError
from numfield._internal import check_digits, check_limit, extra_room, ordered_map, require_type

from .._schemes.scheme import Scheme
from .euclid import Node
from .problem import Known, LiftingProblem
from .shapes import shared_leaves
from .stable import euclidean_beam, follow, lattice, magnitude, off_lattice

if TYPE_CHECKING:
    from concurrent.futures import Executor
else:  # importing it would slow every start
    Executor = Any

_SMALL_FIELD = 8  # up to this degree, rounding an exact scheme is as quick as working in balls
_PIECE_DEPTH = 4  # divisions in one piece of work, counted from the leaves: about 3^4 schemes

Route = Callable[[Node], Node]


@extra_room()
def stable_scheme(bank: FilterBank, digits: int | None = None, *, jpeg2000_scale: bool = False) -> Scheme:
    """Factor a two-band bank into the most stable lifting scheme that is found.

    A bank of symmetric odd-length filters gets its symmetric scheme. For a real orthogonal bank of L taps, no step
    constant exceeds 1, no scale exceeds √2, and there are at most L + 2 multiplications.

    Parameters
    ----------
    bank : FilterBank
        A two-band bank of scalar filters. Its analysis side is factored.
    digits : int, optional
        Round the constants correctly to so many digits. By default they are exact, or have 17 digits for an
        enclosed bank.
    jpeg2000_scale : bool, default False
        End with the scales 1/K and K, as `Scheme.with_jpeg2000_scale` does, but before any rounding.

    Returns
    -------
    Scheme
        The steps, which have been multiplied back.

    Raises
    ------
    ImpossibleError
        If the polyphase determinant is no monomial.
    InputError
        If the bank has not two scalar bands.

    Examples
    --------
    >>> from filterbank import Bank
    >>> scheme = stable_scheme(Bank(["(1+z)/2", "(z-1)/2"]))
    >>> [(step.kind, step.filter) for step in scheme.steps], scheme.scale
    ([('predict', -1), ('update', 1/2)], (sqrt(2), sqrt(2)/2))
    """
    problem = LiftingProblem(bank, jpeg2000_scale)
    types = [value.symmetry() for value in problem.filters]
    # Of two symmetric filters the longer is the shorter lifted by one step, which keeps its symmetry.
    pivot = int(None not in types and problem.filters[1].span < problem.filters[0].span)
    if types[0] and types[1] and types[0].power % 2 == 0:
        return _build(problem, lambda node: _along(node, ["ends-match-high"]), digits, pivot)
    search = _orthogonal_route if problem.is_orthogonal else _general_route
    return _build(
        problem, problem.try_balls(search, DEFAULT_DIGITS, pivot) or search(problem.exact(pivot)), digits, pivot
    )


@extra_room()
def branch_scheme(
    bank: FilterBank, options: Sequence[str], digits: int | None = None, *, jpeg2000_scale: bool = False
) -> Scheme:
    """Factor a two-band bank along one named branch of the Euclidean algorithm.

    Parameters
    ----------
    bank : FilterBank
        A two-band bank of scalar filters. Its analysis side is factored.
    options : str or sequence of str
        For each division, the ends at which it removes terms: "high", "low", "ends-match-high" or
        "ends-match-low". The last option is repeated.
    digits : int, optional
        Round the constants correctly to so many digits. By default they are exact, or have 17 digits for an
        enclosed bank.
    jpeg2000_scale : bool, default False
        End with the scales 1/K and K, as `Scheme.with_jpeg2000_scale` does, but before any rounding.

    Returns
    -------
    Scheme
        The steps, which have been multiplied back.

    Raises
    ------
    ImpossibleError
        If the polyphase determinant is no monomial.
    InputError
        If the bank has not two scalar bands, or an option is none of the four.

    Examples
    --------
    >>> from filterbank import Bank
    >>> pair = Bank(["(-z^2 + 2*z + 6 + 2/z - z^-2)/8", "(-z^2 + 2*z - 1)/4"])
    >>> [(step.kind, step.filter) for step in branch_scheme(pair, "ends-match-high").steps]
    [('predict', (-z - 1)/2), ('update', (1 + z^-1)/4)]
    """
    require_type("options", options, Iterable, "an elimination option, or a list of them")
    options = [options] if isinstance(options, str) else list(options)
    if not options:
        raise InputError("a branch needs at least one elimination option")
    return _build(LiftingProblem(bank, jpeg2000_scale), lambda node: _along(node, options), digits)


def best_branches(bank: FilterBank, digits: int | None, count: int) -> Iterator[Scheme]:
    """Up to so many Euclidean schemes, those with the least constants that a beam finds."""
    problem = LiftingProblem(bank)
    paths = problem.try_balls(_best_paths, DEFAULT_DIGITS) or _best_paths(problem.exact())
    return (_build(problem, partial(_down, path=path), digits) for path in paths[:count])


def count_estimate(bank: FilterBank) -> int:
    """The number of Euclidean schemes if no remainder is shorter than it must be."""
    shorter, longer = sorted(
        (value.span + g) // 2 - g for value in two_band_filters(bank, "lifting")[2:3] for g in (0, 1)
    )
    return prod([longer - shorter + (4 if longer == shorter else 2), *[3] * min(shorter - 1, 64)]) if shorter > 0 else 1


@extra_room()
def euclidean_schemes(
    bank: FilterBank, digits: int | None = None, executor: Executor | None = None
) -> Iterator[Scheme]:
    """Factor a two-band bank along every branch of the Euclidean algorithm.

    Parameters
    ----------
    bank : FilterBank
        A two-band bank of scalar filters. Its analysis side is factored.
    digits : int, optional
        Round the constants correctly to so many digits. By default they are exact, or have 17 digits for an
        enclosed bank.
    executor : concurrent.futures.Executor, optional
        Shares the work among its workers. The results and their order do not depend on it.

    Returns
    -------
    iterator of Scheme
        Each scheme once, made when it is asked for. Daubechies' dbN has 4·3^(N-2).

    Raises
    ------
    ImpossibleError
        If the polyphase determinant is no monomial.
    InputError
        If the bank has not two scalar bands.

    Examples
    --------
    >>> from filterbank import Bank
    >>> pair = Bank(["(-z^2 + 2*z + 6 + 2/z - z^-2)/8", "(-z^2 + 2*z - 1)/4"])
    >>> len(list(euclidean_schemes(pair)))
    3
    """
    problem = LiftingProblem(bank)
    if digits is not None:
        check_digits(digits)
    if problem.has_exact_form:
        subtrees = ((problem, node, digits) for node in _subtrees(problem.exact(), _PIECE_DEPTH - 1))
        return (scheme for piece in ordered_map(_exact_piece, subtrees, executor) for scheme in piece)
    pieces = ((problem, path, digits or DEFAULT_DIGITS) for path in _generic_paths(problem))
    return (scheme for piece in ordered_map(_ball_piece, pieces, executor) for scheme in piece)


def check_count(bank: FilterBank) -> None:
    """Refuse to list more schemes than the limit."""
    check_limit("schemes", count_estimate(bank), "a list of about {} lifting schemes")


def _subtrees(node: Node, depth: int) -> Iterator[Node]:
    if min(entry.span for entry in node.row) <= depth:
        yield node
    else:
        for child in node.divided():
            yield from _subtrees(child, _PIECE_DEPTH)


def _generic_paths(problem: LiftingProblem) -> Iterator[tuple[int, ...]]:
    """The choices that lead to each piece, for a bank with no zero taps whose remainders each lose one term."""
    choices = problem.try_balls(lambda node: node.choices(), DEFAULT_DIGITS) or range(1)
    depth = (problem.filters[0].span + 1) // 2 - 1 - _PIECE_DEPTH
    return product(choices, *[range(3)] * (depth - 1)) if depth > 0 else iter([()])


@extra_room()
def _exact_piece(problem: LiftingProblem, node: Node, digits: int | None) -> list[Scheme]:
    known: Known = {}
    return [problem.exact_scheme(leaf.finished(), digits, known) for leaf in shared_leaves(node)]


def _ball_piece(problem: LiftingProblem, path: tuple[int, ...], digits: int) -> list[Scheme]:
    def work(node: Node) -> list[Scheme]:
        return [problem.ball_scheme(leaf.finished(), digits) for leaf in _down(node, path).leaves()]

    return problem.try_balls(work, digits) or []


def _down(node: Node, path: Sequence[int]) -> Node:
    for choice in path:
        node = next(node.divided([choice]))
    return node


def _along(node: Node, options: Sequence[str]) -> Node:
    place = 0
    while not node.is_reduced:
        node, place = node.by_option(options[place]), min(place + 1, len(options) - 1)
    return node


def _orthogonal_route(start: Node) -> Route:
    best = lattice(start)
    plan = (off_lattice(start, best.largest) or best).plan
    return lambda node: follow(node, plan)


def _general_route(start: Node) -> Route:
    return partial(_down, path=_best_paths(start)[0])


def _best_paths(start: Node) -> list[tuple[int, ...]]:
    norms = [sum(magnitude(x) ** 2 for entry in row for x in entry.values) ** 0.5 for row in start.matrix]

    def cost(leaf: Node) -> tuple[float, int]:
        """The largest constant, with the scales' distance from their rows' norms; then the number of taps."""
        factors = leaf.finished()
        taps = [magnitude(value) for _, step in factors.moves for value in step.values]
        scales = [magnitude(factor.values[0]) / norm for factor, norm in zip(factors.scale, norms)]
        return round(max(*taps, *(max(scale, 1 / scale) / 2 for scale in scales)), 9), len(taps)

    return euclidean_beam(start, cost)


def _build(problem: LiftingProblem, route: Route, digits: int | None, pivot: int = 0) -> Scheme:
    if digits is not None:
        check_digits(digits)
    if not problem.has_exact_form or (digits is not None and problem.degree > _SMALL_FIELD):
        wanted = digits or DEFAULT_DIGITS
        scheme = problem.try_balls(lambda node: problem.ball_scheme(route(node).finished(), wanted), wanted, pivot)
        if scheme is not None:
            return scheme
    return problem.exact_scheme(route(problem.exact(pivot)).finished(), digits)
