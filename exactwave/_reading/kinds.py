"""The types of a source, and of what it is read as. They name most of the library, so import them on demand."""

import os
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from filterbank._internal import AnyBank, Filter
from laurent import MultiLaurent
from lifting import Lifting, Scheme
from numfield._internal import Array
from splitting import Design

from .._catalogue.entry import Entry
from .repaired import Repaired

Reading: TypeAlias = AnyBank | Entry | Design | Lifting  # what a source turns out to be
# A SymPy expression and a `pywt.Wavelet` are sources too, but their libraries ship no types.
Source: TypeAlias = (
    str
    | os.PathLike[str]
    | Reading
    | Repaired
    | Scheme
    | Filter
    | MultiLaurent
    | Sequence[object]
    | Mapping[str, object]
    | Array
)
