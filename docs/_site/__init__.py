"""The Sphinx extensions that turn the plain Markdown pages and the docstrings into a site."""
