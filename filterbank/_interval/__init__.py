"""The edge filters that fit a two-band orthogonal bank to an interval."""
