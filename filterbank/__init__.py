"""Filter banks: what they are, their polyphase form, their certificates and their transforms."""

from ._bank import Bank
from ._certificate import Certificate
from ._decomposition import Decomposition
from ._enclosed import EnclosedBank, EnclosedCertificate, EnclosedFilter
from ._identity import Defect
from ._transform import wavedec, waverec

__all__ = [
    "Bank",
    "Certificate",
    "Decomposition",
    "Defect",
    "EnclosedBank",
    "EnclosedCertificate",
    "EnclosedFilter",
    "wavedec",
    "waverec",
]
