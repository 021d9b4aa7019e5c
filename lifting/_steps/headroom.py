"""How many bits what each step stores can exceed the input by, at any length and at the ends too.

Rounding apart, a stored value is a linear form in the samples, and its ℓ¹ norm is the most that it can be for |x| ≤ 1.
Away from the ends that form is a filter. Where the ends only repeat the signal, as they do in the transforms that are
not integer, they merge terms of the filter, and the norm does not rise. But the integer form may read at an end what
spoils a cancellation. So its forms are computed for every length up to one at which no value depends on both ends:
longer signals have no other forms. Floats with a bound on their error settle most, and fractions the rest.
"""

from collections.abc import Iterator, Sequence

from flint import fmpq

from numfield._internal import Array, bounds, np, progress, working_precision

from .ends import place, turn
from .integer import IntegerPass, integer_passes
from .sizes import ball_passes, partial_norms
from .steps import Chain

_MOST_WORK = 4 * 10**9  # products of floats, past which the bound that counts on no cancellation is given
_EXACT_COST = 1000  # of a product of fractions, in products of floats
_UNIT_ROUNDOFF = fmpq(1, 2**53)


def headroom(chain: Chain) -> tuple[int, ...]:
    """For each step, the least h ≥ 0 such that what it stores is at most 2^h·max|x|, rounding apart."""
    bits = _interior_bits(chain)
    if not chain.is_symmetric and all(value.is_real for value in chain._filters):
        bits = _with_ends(integer_passes(chain), bits)
    remaining = iter(bits)
    return tuple(next(remaining) if step.filter else 0 for step in chain.steps)


def _bits(size: fmpq) -> int:
    """The least h ≥ 0 with size ≤ 2^h."""
    return max(int(size.ceil()) - 1, 0).bit_length()


def _interior_bits(chain: Chain) -> list[int]:
    extra = chain.bits or 0
    with working_precision(128 + len(chain.steps) * extra):  # so that a power of 2 is met exactly
        passes = ball_passes(chain, 128 + extra)
        return [_bits(bounds(norms[target])[1]) for (target, _), norms in zip(passes, partial_norms(passes)[1:])]


def _with_ends(passes: Sequence[IntegerPass], interior: list[int]) -> list[int]:
    """The bits of each pass, raised to what the ends of a signal of any length need."""
    ceilings = _sizes_without_cancellation(passes)
    most = [max(own, _bits(size)) for own, size in zip(interior, ceilings)]
    if most == interior:
        return interior
    lengths = _telling_lengths(passes)
    if lengths is None or max(ceilings) > 2**900:  # too much work, or past the floats' range
        return most
    bits, doubtful = interior, {}
    for length in lengths:
        progress(f"bounding the steps on {length} samples")
        least, doubtful[length] = _bits_from_floats(passes, length, ceilings)
        bits = list(map(max, bits, least))
    budget = _MOST_WORK // _EXACT_COST
    for length, upper in doubtful.items():
        count = max((k + 1 for k, own in enumerate(bits) if min(upper[k], most[k]) > own), default=0)
        budget -= _work(passes[:count], length)
        if count and budget >= 0:
            upper[:count] = map(_bits, _largest_norms(passes[:count], length, exact=True))
        bits = list(map(max, bits, map(min, upper, most)))
    return bits


def _sizes_without_cancellation(passes: Sequence[IntegerPass]) -> list[fmpq]:
    """For each pass, a bound on its norms that holds whatever is read at the ends."""
    halves, sizes = [fmpq(1), fmpq(1)], []
    for step in passes:
        halves[step.target] += fmpq(step.weight, step.denominator) * halves[1 - step.target]
        sizes.append(halves[step.target])
    return sizes


def _work(passes: Sequence[IntegerPass], length: int) -> int:
    return sum(len(step.numerators) + 1 for step in passes) * length**2 // 2


def _telling_lengths(passes: Sequence[IntegerPass]) -> range | None:
    """The lengths whose ends show every form that there is; None if they are too many to go through."""
    reaches = [2 * max(map(abs, step.numerators), default=0) + 4 for step in passes]
    if _work(passes, max(reaches)) > _MOST_WORK:
        return None
    ample = 2 * sum(reaches) + 2
    longest = max(_widest_dependence(passes, length) for length in (ample, ample + 1)) + 6
    is_periodic = all(step.rule == "periodic" for step in passes)
    lengths = range(3, longest + 1, 2) if is_periodic else range(2, longest + 1)  # even periods only repeat the signal
    return lengths if sum(_work(passes, length) for length in lengths) <= _MOST_WORK else None


def _reads(step: IntegerPass, length: int) -> Iterator[tuple[int, Array, Array]]:
    """For each tap, its power; and for each sample that the pass changes, the place and the sign of what it reads."""
    other = 1 - step.target
    indices = np.arange((length + other) // 2)
    for power in step.numerators:
        yield power, place(step.rule, indices + power, other, length), turn(step.rule, indices + power, other, length)


def _widest_dependence(passes: Sequence[IntegerPass], length: int) -> int:
    """The widest stretch of a long signal that a value depends on, with the places past an end that it asks for."""
    before, after = np.zeros(length, int), np.zeros(length, int)  # how far each value reaches, to either side
    for step in passes:
        own = np.arange(step.target, length, 2)
        for power, places, _ in _reads(step, length):
            asked = 2 * power + 1 - 2 * step.target
            offsets = (places - own + length // 2) % length - length // 2  # the short way round a periodic signal
            before[own] = np.maximum(before[own], np.maximum(before[places] - offsets, -asked))
            after[own] = np.maximum(after[own], np.maximum(after[places] + offsets, asked))
    return int((before + after).max())


def _largest_norms(passes: Sequence[IntegerPass], length: int, *, exact: bool) -> list[fmpq]:
    """For each pass, the largest ℓ¹ norm of what it stores in a signal of one length, by fractions or by floats."""
    forms, norms = np.identity(length, object if exact else float), []
    for step in passes:
        stored = forms[step.target :: 2]
        for power, places, signs in _reads(step, length):
            numerator = step.numerators[power]
            tap = fmpq(numerator, step.denominator) if exact else numerator / step.denominator
            stored += forms[places] * (signs.astype(forms.dtype) * tap)[:, None]
        largest = abs(stored).sum(axis=1).max()
        norms.append(fmpq(largest) if exact else fmpq(*largest.as_integer_ratio()))
    return norms


def _bits_from_floats(
    passes: Sequence[IntegerPass], length: int, ceilings: Sequence[fmpq]
) -> tuple[list[int], list[int]]:
    """The least and the most bits that each pass can need at one length, given the floats' errors.

    After r roundings, a sum of products is off by less than 2·r·u times the sum of the terms' sizes.
    """
    roundings, least, most = length, [], []
    for step, norm, ceiling in zip(passes, _largest_norms(passes, length, exact=False), ceilings):
        roundings += len(step.numerators) + 2
        error = 2 * roundings * _UNIT_ROUNDOFF * ceiling
        least.append(_bits(norm - error))
        most.append(_bits(norm + error))
    return least, most
