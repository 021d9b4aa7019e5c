"""From the statements of a text to grids. Each becomes taps, a label, a note or a refusal."""
