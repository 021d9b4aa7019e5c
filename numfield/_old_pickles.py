"""Pickles name private modules. This keeps those of earlier releases loading, after the modules have moved.

A public name is looked up in its package. Any other has a row in the table.
"""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# For each package, its former modules that pickles can name.
_MODULES = {
    "numfield": "errors extend field generators groebner limits multivariate number",
    "laurent": "factor laurent matrix spectral symmetry weighted",
    "filterbank": "bank certificate decomposition enclosed identity",
    "extension": "biorthogonal full_rank paraunitary peeling polar prewavelets reduction steps",
    "lifting": "scheme symbolic",
    "exactwave": "bezout_roots coiflets verdicts.tables verdicts.tables.slips",
}
_PRIVATE = {
    "numfield._extend.adjoined_field": "numfield._elements.extend",
    "numfield._generators.Radical": "numfield._fields.generators",
    "numfield._generators.Root": "numfield._fields.generators",
    "numfield._multivariate._unpickle": "numfield._ideals.multivariate",
    "numfield._number._unpickle": "numfield._numbers.number",
    "laurent._laurent._unpickle": "laurent._polynomials.laurent",
    "filterbank._enclosed._Flip": "filterbank._filters.enclosed",
    "extension._peeling.Axis": "extension._matrices.peeling",
    "extension._peeling.Peeling": "extension._matrices.peeling",
    "extension._polar.Mirror": "extension._matrices.polar",
    "extension._reduction.Reduction": "extension._matrices.reduction",
    "extension._steps.Step": "extension._matrices.steps",
    "exactwave._bezout_roots.SpectralChoice": "exactwave._catalogue.bezout_roots",
    "exactwave._bezout_roots.SymmetricChoice": "exactwave._catalogue.bezout_roots",
    "exactwave._coiflets.Coiflet": "exactwave._catalogue.coiflets",
    "exactwave._verdicts.tables.slips.Slip": "exactwave._verdicts.slips",
}
_TAKE_FIELDS = ("adjoined_field", "Radical", "_unpickle")  # a field was one object then; now it has a public face


def _lookup(module: str, name: str) -> object:
    from ._fields.field import Field
    from ._numbers.number import NumberField

    home = _PRIVATE.get(f"{module}.{name}")
    if home is None and name.startswith("_"):
        raise AttributeError(name)
    value = getattr(import_module(home or module.partition(".")[0]), name)

    def on_bare_fields(*arguments: object) -> object:
        result = value(*(x._field if isinstance(x, NumberField) else x for x in arguments))
        return NumberField._of(result) if isinstance(result, Field) else result

    return on_bare_fields if name in _TAKE_FIELDS else value


class _FormerModules:
    """Python asks this for a module that it has found nowhere else."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition("._")
        if module not in _MODULES.get(package, "").split():
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        module.__getattr__ = partial(_lookup, module.__name__)  # type: ignore[method-assign]


def install() -> None:
    """Make the former modules importable."""
    sys.meta_path.append(_FormerModules())
