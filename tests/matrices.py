"""Random invertible and paraunitary matrices, as products of elementary ones."""

from support import random_number, random_symmetric, random_type

from laurent import Laurent, LaurentMatrix, Symmetry, z


def projection(rng, field, size, places):
    vector = LaurentMatrix([[random_number(rng, field, 2, nonzero=True) if k in places else 0 for k in range(size)]])
    return vector.adjoint() @ vector / (vector @ vector.adjoint())[0, 0]


def replaced(size, entries):
    return LaurentMatrix([[entries.get((j, k), int(j == k)) for k in range(size)] for j in range(size)])


def random_paraunitary(rng, field, size, count):
    identity = LaurentMatrix.identity(size)
    result = identity - projection(rng, field, size, range(size)) * 2
    for _ in range(count):
        result = result @ (identity + projection(rng, field, size, range(size)) * (z - 1))
    return result


def random_symmetric_paraunitary(rng, field, size, count):
    """Reflections among columns of one type, and rotations by (1 ± z)/2 between columns of opposite sign."""
    types = [Symmetry(rng.choice((1, -1)), rng.randint(0, 1)) for _ in range(size)]
    types[0] = types[-1] * Symmetry(-1, 0)
    result = identity = LaurentMatrix.identity(size)
    for _ in range(count):
        for kind in sorted(set(types)):
            places = [k for k in range(size) if types[k] == kind]
            result = result @ (identity - projection(rng, field, size, places) * 2)
        pairs = [(j, k) for j in range(size) for k in range(size) if types[j] == types[k] * Symmetry(-1, 0)]
        j, k = rng.choice(pairs)
        w = 1 / z if types[j].power else z
        plus, minus = (1 + w) / 2, (1 - w) / 2
        result = result @ replaced(size, {(j, j): plus, (k, k): plus, (j, k): minus, (k, j): minus})
        types[j], types[k] = (Symmetry(types[n].sign, 1 - types[n].power) for n in (j, k))
    shifts = [LaurentMatrix.diagonal([z ** rng.randint(-2, 2) for _ in range(size)]) for _ in "lr"]
    return shifts[0] @ LaurentMatrix(rng.sample(result.rows, size)) @ shifts[1]


def random_symmetric_pair(rng, field, size, count):
    """M and the inverse of its adjoint, with compatible symmetry."""
    start = random_symmetric_paraunitary(rng, field, size, rng.randint(0, 2))
    types = start.symmetry().columns if rng.random() < 0.5 else None
    if types is None:
        start, types = LaurentMatrix.identity(size), [random_type(rng) for _ in range(size)]
    matrix = dual = start
    for _ in range(count):
        j, k = rng.sample(range(size), 2)
        factor = random_symmetric(rng, field, types[k] / types[j], rng.randint(0, 1))
        matrix, dual = (matrix @ replaced(size, {(j, k): factor}), dual @ replaced(size, {(k, j): -factor.adjoint()}))
    return matrix, dual


def random_lowpass_pair(rng, dilation, centre, sign, count=3):
    """Dual filters of the type (sign, centre): a lazy bank of symmetric pairs of taps, then symmetric lifting steps."""
    starts = range((centre + 1) // 2, (centre + dilation) // 2 + 1)
    primal, dual = [], []
    for k in starts:
        alone = (2 * k - centre) % dilation == 0
        for part in [z**k] if alone else [z**k + z ** (centre - k), z**k - z ** (centre - k)]:
            primal.append(part)
            dual.append(part / (dilation * (1 if alone else 2)))
    wanted = [j for j, p in enumerate(primal) if p.symmetry() == Symmetry(sign, centre)]
    if not wanted:
        return None
    for step in range(count * 2):
        other = rng.choice([j for j in range(dilation) if j != wanted[0]])
        j, k = (wanted[0], other) if step % 2 else (other, wanted[0])
        ratio = primal[j].symmetry() / primal[k].symmetry()
        factor = random_symmetric(rng, "Q", Symmetry(ratio.sign, ratio.power // dilation), 1).upsample(dilation)
        primal[j], dual[k] = primal[j] + factor * primal[k], dual[k] - factor.adjoint() * dual[j]
    return Laurent(primal[wanted[0]]), Laurent(dual[wanted[0]])
