"""What a command needs of a bank. That chooses the tier of one from the catalogue, which can be had in either."""

from enum import IntEnum


class Need(IntEnum):
    """A use of a bank. Its value is the largest degree of a field in which the bank is taken exactly for that use."""

    DIGITS = 4  # decimals or floats: up to this degree the exact form is as quick as they are, and readable
    DIVISION = 15  # decimals that come of Euclid's algorithm, whose remainders may vanish, which balls cannot tell
    EXACT = 128  # exact taps, which are also what a name gives by default

    @classmethod
    def of(cls, digits: int | None) -> "Need":
        """Give the need of a result that is rounded to so many digits, or is exact if there are none."""
        return cls.EXACT if digits is None else cls.DIGITS
