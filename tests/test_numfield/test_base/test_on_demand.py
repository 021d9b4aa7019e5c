"""Imports on demand behave as ordinary ones do, but for when they happen."""

import compileall
import importlib
import pickle
import pydoc
import sys
import typing
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from numfield import limits

FILES = {
    "__init__.py": '''
"""A shop."""

from __future__ import annotations

from numfield._internal import import_on_demand

if not import_on_demand(globals()):
    import colorsys

    from . import _scales
    from ._fruit import (
        Apple,  # a comment
        Pear,
    )
    from ._spoilt import mould

__all__ = ["Apple", "Pear", "pick"]


def pick(count: int) -> list[Apple]:
    return [Apple() for _ in range(count)]


def weigh():
    return _scales.GRAMS, colorsys.ONE_THIRD


def misspell():
    return Aple
''',
    "_fruit.py": "import time\ntime.sleep(0.01)\nclass Apple: pass\nclass Pear: pass\n",
    "_scales.py": "GRAMS = 150\n",
    "_spoilt.py": "mould = None\n",
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "shop").mkdir()
    for name, text in FILES.items():
        (tmp_path / "shop" / name).write_text(text, newline="\r\n")
    monkeypatch.syspath_prepend(tmp_path)
    yield tmp_path / "shop"
    for name in loaded():
        del sys.modules[name]


@pytest.fixture
def shop(folder):
    return importlib.import_module("shop")


def loaded():
    return {name for name in sys.modules if name.partition(".")[0] == "shop"}


def test_an_attribute_loads_its_own_module_only(shop):
    assert {"Apple", "Pear", "pick"} <= set(dir(shop)) and "import_on_demand" not in dir(shop)
    assert loaded() == {"shop"}
    assert shop.Pear is sys.modules["shop._fruit"].Pear
    assert loaded() == {"shop", "shop._fruit"}


def test_a_function_loads_what_it_reaches(shop):
    assert shop.pick(0) == [] and loaded() == {"shop"}
    assert type(shop.pick(1)[0]).__module__ == "shop._fruit"
    assert shop.weigh() == (150, 1 / 3)


def test_annotations_resolve(shop):
    assert typing.get_type_hints(shop.pick) == {"count": int, "return": list[shop.Apple]}


def test_a_star_and_help_see_every_name(shop):
    names = {}
    exec("from shop import *", names)
    assert set(names) == {"__builtins__", "Apple", "Pear", "pick"}
    assert "class Pear" in pydoc.plain(pydoc.render_doc(shop))


def test_vars_of_a_package_hold_every_public_name(shop):
    assert vars(shop)["Pear"] is sys.modules["shop._fruit"].Pear and "Apple" in shop.__dict__


def test_a_package_travels_by_its_name(shop):
    assert pickle.loads(pickle.dumps(shop)) is shop


def test_a_wrong_name_gets_the_usual_error(shop):
    with pytest.raises(AttributeError, match="module 'shop' has no attribute 'Aple'"):
        _ = shop.Aple
    with pytest.raises(NameError, match="Aple"):
        shop.misspell()
    with pytest.raises(ImportError, match="Aple"):
        exec("from shop import Aple")


def test_a_failed_import_is_reported_and_tried_again(folder, shop):
    (folder / "_spoilt.py").write_text("import no_such_module\n")
    for _ in range(2):
        with pytest.raises(ModuleNotFoundError, match="no_such_module"):
            _ = shop.mould


def test_the_limits_of_a_caller_do_not_reach_an_import(folder, shop):
    (folder / "_spoilt.py").write_text("from numfield import Number\nmould = Number('12345')\n")
    with limits(digits=2):
        assert shop.mould == 12345


def test_threads_get_the_same_object(shop):
    barrier = Barrier(6)

    def first_use(number):
        barrier.wait()
        return shop.Apple if number % 2 else type(shop.pick(1)[0])

    with ThreadPoolExecutor(6) as pool:
        assert set(pool.map(first_use, range(6))) == {shop.Apple}


def test_a_package_without_its_source_imports_everything(folder):
    compileall.compile_dir(folder, legacy=True, quiet=2)
    for name in FILES:
        (folder / name).unlink()
    assert "Apple" in vars(importlib.import_module("shop"))
