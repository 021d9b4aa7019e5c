"""Factoring a matrix that is known to many digits, so that its rounded factors give an exact one of its kind."""
