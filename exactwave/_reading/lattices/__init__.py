"""Reading filters in several variables: expressions in z1, z2 and z3, grids of taps, and their bank files."""
