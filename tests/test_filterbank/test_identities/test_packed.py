"""The packed check of the identity says what the polyphase matrices say."""

import pytest

from exactwave import complete
from filterbank import Bank
from filterbank._identities.packed import plainly_reconstructs
from laurent import Laurent, LaurentMatrix, z
from numfield import sqrt

BANKS = {
    "framelet": lambda: Bank(["(z^-1+2+z)/4", "(z^-1-2+z)/4", "sqrt(2)/4*(z-z^-1)"]),
    "quadratic": lambda: complete("db2"),
    "complex": lambda: Bank(["((1+i)+(1-i)*z)*sqrt(2)/4", "z^4*((1+i)-(1-i)*z)*sqrt(2)/4"]),
    "biorthogonal": lambda: complete("cdf53"),
    "three bands": lambda: Bank(["(1+z+z^2)/3", "sqrt(6)/6*(1-z^2)/z^3", "sqrt(2)/6*(1-2*z+z^2)"], dilation=3),
}


def reconstructs(bank):
    return bank.polyphase().adjoint() @ bank.polyphase(dual=True) == LaurentMatrix.identity(bank.dilation)


@pytest.mark.parametrize("name", BANKS)
def test_it_proves_a_bank_and_no_wrong_variant(name):
    bank = BANKS[name]()
    assert plainly_reconstructs(bank) and reconstructs(bank)
    *others, last = bank.primal
    changes = [last * z, last * z**bank.dilation, last * 2, last * Laurent.sqrt_of(2), last * sqrt(-1), last + z**-9]
    for changed in (*changes, last.reflect(), last.conjugate()):
        for dual in (None, bank.analysis):
            variant = Bank([*others, changed], dual, bank.dilation)
            assert variant.certificate.perfect_reconstruction == reconstructs(variant)
