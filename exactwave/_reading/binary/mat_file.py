"""Checking a MAT-file of version 5 to 7 before SciPy reads it: SciPy trusts its types and sizes, and may crash on them.

After a header of 128 bytes the file is a row of elements, each a type, a size and so many bytes. An array is an element
that holds a row of elements: its flags, its shape, its name, and then its numbers, or its cells or fields as arrays.
"""

import zlib
from collections.abc import Iterator
from math import prod
from struct import unpack_from

from numfield import InputError, get_limits
from numfield._internal import check_limit

_ARRAY, _COMPRESSED = 14, 15
_PLAIN = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}  # the types of numbers and of text
_CELL, _STRUCT, _OBJECT, _CHARACTERS, _SPARSE, _FUNCTION, _OPAQUE = 1, 2, 3, 4, 5, 16, 17
_COMPLEX = 0x800


def check_mat_file(data: bytes) -> None:
    """Refuse a file that is damaged, or that unpacks to more than the limit."""
    order, total = "<" if data[126:128] == b"IM" else ">", 0
    for kind, body in _elements(memoryview(data)[128:], order, is_padded=False):
        if kind == _COMPRESSED:
            unpacked = zlib.decompressobj().decompress(body, get_limits().file_bytes - total + 1)
            check_limit("file_bytes", total := total + len(unpacked), "a file that unpacks to {} bytes or more")
            kind, body = next(_elements(memoryview(unpacked), order))
        _require(kind == _ARRAY)
        _check_array(body, order, 1)


def _require(holds: bool) -> None:
    if not holds:
        raise InputError("the mat file is damaged: save it again")


def _elements(data: memoryview, order: str, is_padded: bool = True) -> Iterator[tuple[int, memoryview]]:
    place = 0
    while place < len(data):
        kind, size = unpack_from(f"{order}II", data, place)
        if kind >> 16:  # up to four bytes share the eight with their type and size
            _require(kind >> 16 <= 4)
            yield kind & 0xFFFF, data[place + 4 : place + 4 + (kind >> 16)]
            place += 8
        else:
            _require(place + 8 + size <= len(data))
            yield kind, data[place + 8 : place + 8 + size]
            place += 8 + size + (-size % 8 if is_padded else 0)


def _check_array(data: memoryview, order: str, depth: int) -> None:
    check_limit("nesting", depth, "nesting {} deep or more")
    check_limit("operators", len(data) // 64, "a file of about {} parts")
    elements = list(_elements(data, order))
    if not elements:
        return
    plain = [body for kind, body in elements if kind in _PLAIN]
    arrays = [body for kind, body in elements[len(plain) :] if kind == _ARRAY]
    _require(len(plain) + len(arrays) == len(elements) and len(plain) >= 3 and len(plain[0]) == 8)
    (flags,) = unpack_from(f"{order}I", plain[0])
    kind, parts = flags & 0xFF, 1 + bool(flags & _COMPLEX)
    if kind == _OPAQUE:
        expected = 4, 1
    else:
        shape = unpack_from(f"{order}{len(plain[1]) // 4}i", plain[1])
        _require(2 <= len(shape) <= 32 and min(shape) >= 0)
        check_limit("operators", count := prod(shape), "an array of {} numbers")
        if kind in (_STRUCT, _OBJECT):  # the length of a field's name, and the names
            fields = len(plain[-1]) // max(unpack_from(f"{order}i", plain[-2])[0], 1)
            expected = 5 + (kind == _OBJECT), count * fields
        else:
            special = {_CELL: (3, count), _CHARACTERS: (4, 0), _SPARSE: (5 + parts, 0), _FUNCTION: (3, 1)}
            expected = special.get(kind, (3 + parts, 0))
    _require((len(plain), len(arrays)) == expected)
    for body in arrays:
        _check_array(body, order, depth + 1)
