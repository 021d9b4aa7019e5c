"""Every number that decides what is said of a table, with its reason. `python -m bench.calibration` measures them.

A tap's *unit* is one in its last place. Its *error* is that unit, or more if the identity shows the table to be worse.
"""

# Evidence.

# A name, a typo or an order that rounding does not show needs a chance below this of coming about by accident.
CHANCE = 1e-3
# Of two typos that both explain a table, the less likely is ruled out by these odds. The table is wrong in either case,
# so less is at stake than in calling it wrong.
RIVAL_ODDS = 100
# Candidates are so dense that a random table lies within δ of one with a chance of about (DENSITY·δ)^f, where it has
# f free parameters. For four taps the count is 6·δ, and for six taps 30·δ².
DENSITY = 10
# A cause stands out of noise if it accounts for so many times more than all the rest.
STANDS_OUT = 30
# Each kind of slip is as likely: a sign; a wrong, swapped, doubled or dropped digit; an i; two taps swapped; any other.
SLIP_KINDS = 8
# In several variables, a tap that breaks a symmetry is named if so many other taps agree with that symmetry. With
# fewer, its correction must give several symmetries and orders to a mask of five taps or more: less comes by chance.
MANY_WITNESSES, FEWEST_MASK_TAPS = 8, 5
# Beside a known bank, one tap is called mistyped only in a table with so many different sizes of rounded taps.
FEWEST_SIZES = 4

# Agreement, in units or errors.

# A number rounds to a tap within half a unit; the rest allows for ties.
ROUNDS = 0.51
# Two things agree within so many errors: a tap that was cut off is one unit wrong, and the scale adds half as much.
AGREES = 1.5
# A tap that is wrong by two units was neither rounded nor cut off.
MISTYPED = 1.9
# The identity shows only part of a table's noise. Published tables miss their orders by up to so many errors.
MARGIN = 16
# Once a typo in one side of a bank is corrected, the other terms of its polyphase determinant are within so many units,
# since a table that keeps its digits fixed has coarser large taps.
SIDE_UNITS = 100
# The true bank is nearer than this, so a fit that moves no tap farther needs no thinning of its structure.
GOOD_MOVE = 1
# Structure that may be an accident is dropped if it makes the move so many times longer.
STRUCTURE_COST = 3

# Sizes, relative to the largest tap.

# An identity or a gain that is off by more than this was never meant to hold.
FAR = 0.02
# Steps with constants of four or five bits are this far from the bank that they stand for.
NEAR_STEPS = 0.05
# Published tables of any length are often no better than this, and single precision leaves less.
LOST_DIGITS = 1e-6
# A computation in doubles leaves errors up to this, as in PyWavelets' symlets.
DOUBLE_NOISE = 1e-11
# A sum that gives the identity's gain so nearly is the scale, since doubles could do little better.
SAME_SCALE = 1e-13
# A double holds no more than this.
DOUBLE_UNIT = 2.0**-51
# Solutions have 30 digits or more, so one that is this near a bank of the catalogue is that bank.
SAME_BANK = 1e-25
# A quantity is free if this part of its gradient lies along the solutions; less is the floats' own error.
LEAST_FREEDOM = 1e-6
# The sizes and their squares must stay within floats.
LARGEST_SIZE = 1e30

# Two tables of one bank differ by this much, or by so many units, so a tap may move that far by default.
# A longer move than the last makes another filter.
TOLERANCE, TOLERATED_UNITS, LARGEST_MOVE = 1e-4, 10, 0.1

# Formats.

# Decimals with fewer places, such as 0.125, may well be exact.
FEWEST_PLACES = 4
# A float32 that ends in so many zero bits may be a short fraction, and is no evidence of that format.
SPARE_BITS = 4
# Smaller whole taps are exact ones. A low-pass in eight bits reaches this.
LEAST_WHOLE = 50
# Numbers with more significant digits than this were not printed from doubles.
DOUBLE_DIGITS = 25

# Work. These bound a search, and so may leave something unsaid, but they make nothing false.

MOST_TYPOS = 3  # in one table
MOST_RESPELLINGS = 3  # of one tap, that are weighed
SHORTLIST = 8  # of the taps that look wrong to first order, so many are fitted
MOST_ORDERS = 12  # that are sought in a matrix filter, or weighed for a typo
MOST_TAPS, MOST_SAMPLED, MOST_SEARCHED = 20_000, 4000, 1000  # for work that is linear, of many trials, and quadratic
MOST_BANDS, MOST_SCREENED = 32, 8  # of one side whose determinant is examined; and in all its two million alignments
MOST_ENTRIES = 30_000_000  # of the matrices whose determinants are taken in search of a typo in one side
LARGEST_DEGREE = 16  # of a field whose numbers are turned into floats one by one
MOST_TERMS = 200_000  # of all the fits that are tried for a change to whole filters
MOST_CHECKS = 40  # of such changes in exact arithmetic; more fit only where nearly anything does
MOST_ALTERNATIVES = 3  # changes that are reported
MOST_STEPS, PATIENCE, MOST_PULLS = 120, 8, 4  # of a descent; of those without progress; of slides toward the table
FIELD_RUNGS = ((2, 80), (8, 320), (16, 640), (32, 1300))  # the degrees that are sought, and the digits spent on each
LARGEST_MIXED_DEGREE = 8  # past this, exact arithmetic on filters of different fields takes many seconds
MOST_COARSE = 100  # taps of a low-pass with fewer than four places, in which `verify` seeks typos
