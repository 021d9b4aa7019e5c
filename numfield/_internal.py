"""What the packages above may use of numfield besides its public names. None of it is promised to users."""

from ._base.on_demand import import_on_demand

if not import_on_demand(globals()):
    from ._base.arguments import (
        command,
        command_line_words,
        described,
        on_command_line,
        option,
        require_choice,
        require_flags,
        require_type,
    )
    from ._base.blocks import block
    from ._base.errors import abbreviate, certify, require_index, require_integer
    from ._base.extras import Array, ArrayLike, np, optional
    from ._base.formatting import NumberFormat
    from ._base.limits import check_limit, limits_in_force
    from ._base.parallel import ordered_map
    from ._base.precision import cached_property, current_precision, rising_precision, seems_zero, working_precision
    from ._base.progress import progress, watching
    from ._base.rational import (
        ONE,
        ZERO,
        X,
        common_denominator,
        content,
        independent_radicands,
        power_part,
        rational_power_part,
        root_product,
        smooth_factors,
    )
    from ._base.room import extra_room, has_room
    from ._base.rounding import (
        bound_text,
        bounds,
        check_digits,
        complex_text,
        decimal_sketch,
        midpoint,
        round_ball,
        to_decimal,
        to_float,
    )
    from ._base.solvers import krawczyk, least_squares, nearest_combination, newton, solve_approximately
    from ._elements.conjugation import conjugation
    from ._elements.element import Element
    from ._elements.extend import check_degree, include, join, quadratic_field, vanishing_factor
    from ._elements.multiquadratic import Operand
    from ._elements.printing import LatexPrinter, Printer, Term, field_text, short_text
    from ._elements.radicals import (
        evaluate_at,
        irreducible_factors,
        is_square_in,
        root_by_place,
        shrink,
        shrunk,
        square_class,
    )
    from ._elements.subfields import compositum, unify
    from ._elements.surd import quadratic_parts, stays_outside
    from ._fields.field import Field, Q
    from ._fields.generators import Radical, integral_scale, isolated_roots, refine_root
    from ._fields.primes import degree_one_primes, generated_degree, split_primes
    from ._grammar.evaluate import Ring, check_size, check_square_roots, evaluate, field_height, size_bits
    from ._ideals.multivariate import PolynomialRing, check_powers, check_variables, context, free_names
    from ._numbers.functions import root_at
    from ._numbers.linalg import nullspace, rref, solve
    from ._numbers.number import NumberLike, SurdNumber, require_number
    from ._numbers.recognition import RecognisedField, recognise_field
    from ._numbers.sympy_numbers import SymPy, number_to_sympy, root_from_sympy
    from ._polys import dense, polyfactor, polygcd
    from ._polys.bezout import bezout
    from ._polys.dense import Parts
