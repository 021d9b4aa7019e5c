"""The two polynomials in which low-pass filters are written."""

from laurent import Laurent

SINE_SQUARED = Laurent([-1, 2, -1], -1) / 4  # y = sin²(ξ/2)


def box(dilation: int) -> Laurent:
    """Give (1 + z + ... + z^(d-1))/d, each power of which is one sum rule."""
    return Laurent([1] * dilation) / dilation
