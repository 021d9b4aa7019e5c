"""Constructions in two and three dimensions: tight frames, duals, bases and dual frames under a dilation matrix."""
