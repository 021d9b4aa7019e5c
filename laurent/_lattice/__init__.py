"""Laurent polynomials in several variables, and the dilation matrices whose cosets split them."""
