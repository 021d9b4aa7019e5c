"""What was typed: the taps, their units in the last place, their scale, and the equations that they should meet."""
