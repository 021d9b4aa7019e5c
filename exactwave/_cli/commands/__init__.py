"""A file for each command, with its flags."""

from .boundary import BOUNDARY
from .complete import COMPLETE
from .design import DESIGN
from .function import FUNCTION
from .lift import LIFT
from .repair import REPAIR
from .show import LIST, PLOT, SHOW
from .verify import VERIFY

COMMANDS = (REPAIR, VERIFY, COMPLETE, LIFT, FUNCTION, BOUNDARY, SHOW, PLOT, LIST, DESIGN)  # in the order of the help
