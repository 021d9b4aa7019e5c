"""What the packages above may use of lifting besides its public names. None of it is promised to users."""

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from ._code.emit import LANGUAGES
    from ._factorisation.euclid import OPTIONS
    from ._factorisation.lift import check_count, count_estimate
    from ._factorisation.structured import has_structure, structured_schemes
    from ._factorisation.symbolic import symbolic_text, written_size
    from ._rounding.dyadic import dyadic_lifting, rival_schemes
    from ._schemes.scheme import check_bits
    from ._schemes.text import CONVENTION
    from ._steps.ends import NO_SYMMETRY
