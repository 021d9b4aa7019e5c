"""Filter banks: what they are, their polyphase form, their certificates and their transforms."""

from ._bank import Bank
from ._certificate import Certificate
from ._identity import Defect

__all__ = ["Bank", "Certificate", "Defect"]
