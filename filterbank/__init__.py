"""Filter banks: what they are, their polyphase form, their certificates and their transforms."""

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from ._banks.enclosed import EnclosedBank
    from ._banks.exact import Bank
    from ._certificates.enclosed import EnclosedCertificate
    from ._certificates.exact import Certificate
    from ._filters.enclosed import EnclosedFilter
    from ._filters.enclosed_matrix import EnclosedMatrix
    from ._filters.number import EnclosedNumber
    from ._functions.constants import FrameBounds
    from ._functions.holder import HolderBounds
    from ._interface.base import BankCertificate, FilterBank
    from ._interface.defect import Defect
    from ._interval.boundary import Boundary, EdgeFilters, Preconditioners
    from ._transforms.decomposition import Decomposition
    from ._transforms.transform import wavedec, waverec

__all__ = [
    "Bank",
    "BankCertificate",
    "Boundary",
    "Certificate",
    "Decomposition",
    "Defect",
    "EdgeFilters",
    "EnclosedBank",
    "EnclosedCertificate",
    "EnclosedFilter",
    "EnclosedMatrix",
    "EnclosedNumber",
    "FilterBank",
    "FrameBounds",
    "HolderBounds",
    "Preconditioners",
    "wavedec",
    "waverec",
]
