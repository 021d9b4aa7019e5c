"""Matrix splitting with symmetry, and the dyadic framelets made with it."""

from ._framelets import split_framelets
from ._split import Splitting, split

__all__ = ["Splitting", "split", "split_framelets"]
