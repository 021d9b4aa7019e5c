"""The one grammar of arithmetic, lists and declarations. A token that it does not consume is an error."""
