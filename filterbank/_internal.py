"""What the packages above may use of filterbank besides its public names. None of it is promised to users."""

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    from ._banks.enclosed import AnyBank
    from ._banks.exact import rounded_bank
    from ._banks.from_balls import enclosed_frame, enclosed_matrix_frame
    from ._certificates.exact import identity_defect
    from ._filters.arrays import frequency_response, tap_array
    from ._filters.decimals import (
        DEFAULT_DIGITS,
        decimal_text,
        decimals,
        floats,
        from_decimals,
        rounded,
    )
    from ._filters.filters import (
        AnyFilter,
        Filter,
        FilterLike,
        ScalarFilter,
        alternating_flip,
        any_dilation,
        as_filter,
        as_matrix,
        check_dilation,
        coset_rows,
        dimension_of,
        filter_argument,
        merged_rows,
        rows_of,
        stacked_filters,
        support_of,
        tap_lists,
    )
    from ._filters.grids import variable_names
    from ._filters.names import comment_text, identifier, latex_text, printable
    from ._filters.number import AnyNumber, Result, decimal_parts
    from ._filters.presentation import centring_power, presented, presenting_unit
    from ._filters.protocol import TieredFilter
    from ._filters.symbols import SINE_SQUARED, box
    from ._filters.text import filter_latex, filter_text, readable_text
    from ._functions.constants import band_norms, frame_bounds
    from ._functions.evaluation import Evaluation
    from ._functions.holder import HOLDER_SECONDS
    from ._identities.identity import (
        certified,
        duality_defect,
        excess_frequency,
        excess_message,
        lowpass_defect,
        lowpass_gram,
    )
    from ._identities.moments import refinable_series, vanishing_moments
    from ._identities.rounding import (
        identity_tolerance,
        is_explained,
        is_within,
        rounding_bound,
        rounding_message,
        tolerance,
    )
    from ._interface.bank_text import bank_text, filter_lines, labelled_filters, note_lines, readable_lines, title
    from ._interface.base import KINDS
    from ._interface.certificate_text import (
        ReportRows,
        certificate_text,
        identity_rows,
        report_html,
        row_lines,
        side_rows,
        tier_rows,
    )
    from ._interface.defect import Json
    from ._interface.facts import dilation_json, symmetry_json
    from ._interface.lattice import LatticeSides, on_lattice, require_one_dimension
    from ._interface.layout import is_two_band, padded_lists, two_band_filters, window
    from ._interval.boundary import boundary_of
    from ._lattices.identity import dual_frame_obstacle, is_averaging, lattice_defect, lattice_gram, peak
    from ._lattices.moments import lattice_sum_rules, lattice_vanishing_moments
    from ._lattices.torus import lattice_excess, lattice_excess_message
    from ._transforms.array_level import ArrayAxisLevel, array_taps, checked_array, filled_up, working_type
    from ._transforms.decomposition import Axis, Band, Samples
    from ._transforms.exact_level import Signal, exact_signal, is_exact, samples, wrapped
    from ._transforms.levels import (
        AxisLevel,
        Bands,
        Level,
        SeparableLevel,
        approximation_of,
        axes_of,
        check_axes,
        check_bands,
        decompose,
        level_count,
        recompose,
        remembered,
    )
    from ._transforms.origin import Origin, check_origin
    from ._transforms.transform import axis_of_bands, the_bank
