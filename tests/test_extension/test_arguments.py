"""Wrong arguments are refused by name, and long results still fit a screen."""

import pytest

import extension
import splitting
from exactwave import InputError, Laurent, variables

HAAR, ROW = "(1+z)/2", [["(1+z)/2", "(1-z)/2"]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: extension.orthogonal_bank(None), "lowpass must be"),
        (lambda: extension.shortest_dual(sum(variables(2)), 1), "lowpass must be"),
        (lambda: extension.biorthogonal_bank(HAAR, object()), "dual must be"),
        (lambda: extension.biorthogonal_bank(HAAR, HAAR, method="han"), "'zhuang' or 'wang'"),
        (lambda: extension.tight_frame(HAAR, complex="no"), "complex must be"),
        (lambda: extension.oblique_frame(HAAR, 1.5), "vanishing_moments must be"),
        (lambda: extension.dual_frame([[1, 0], [0, 1]], [[1, 0], [0, 1]]), "scalar"),
        (lambda: extension.shortest_dual("1 + z", 1), "sums to 2"),
        (lambda: extension.pseudospline(1, 2), "n <= m"),
        (lambda: extension.pseudospline(2, 1, kind="III"), "kind must be"),
        (lambda: extension.extend_paraunitary(3), "matrix must be"),
        (lambda: extension.extend_biorthogonal(ROW, "z"), "dual must be"),
        (lambda: extension.extend_polar([[1], [2]], 5), "b must be"),
        (lambda: extension.triangularise(ROW), "more columns than rows"),
        (lambda: splitting.split([[1, 0], [0, 1]], "Q"), "field must be"),
        (lambda: splitting.split_framelets(HAAR, theta=None), "theta must be"),
        (lambda: splitting.split_framelets(HAAR, theta="z"), "theta must be real"),
        (lambda: splitting.split_framelets(0), "non-zero scalar"),
    ],
)
def test_a_wrong_argument_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_results_fit_a_screen():
    column = [[Laurent([(7 * k + j) ** 3 % 101 + 1 for k in range(9)])] for j in range(3)]
    design = splitting.design(3, 3, 3)
    for result in (extension.extend_polar(column), extension.bspline_prewavelets(8, 4), design):
        assert type(result).__name__ in repr(result) and len(repr(result)) < 1400
    assert repr(design).count("a(z)") == len(design)
