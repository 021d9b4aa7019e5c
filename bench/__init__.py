"""Measure exactwave beside its peers. Run `python -m bench --help` in the repository's root."""

PACKAGES = ("numfield", "laurent", "filterbank", "splitting", "extension", "lifting", "exactwave")
