"""A short command loads little, and whatever is loaded later may be loaded at any moment."""

import ast
import importlib
import subprocess
import sys
from pathlib import Path

import pytest

import exactwave

ROOT = Path(exactwave.__file__).parent.parent
EXAMPLES = Path(__file__).parents[2] / "examples"
PACKAGES = ("numfield", "laurent", "filterbank", "extension", "splitting", "lifting", "exactwave")
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in PACKAGES
    for path in sorted((ROOT / package).rglob("*.py"))
}
HEAVY = {"numpy", "scipy", "sympy", "mpmath", "gmpy2", "pywt", "matplotlib", "zipfile", "concurrent", "logging"}


def python(code):
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done


def loaded_by(code):
    """Our modules that some code loads in a new process, and each library or package of ours that it uses."""
    modules = python(f"import sys\n{code}\nprint(*sys.modules, file=sys.stderr)").stderr.split()
    return SOURCES.keys() & modules, {name.partition(".")[0] for name in modules if name not in PACKAGES}


def test_importing_the_library_loads_none_of_it():
    ours, names = loaded_by("import exactwave; dir(exactwave)")
    assert len(ours) <= 15 and "flint" not in names


@pytest.mark.parametrize(
    ("arguments", "status", "most", "unwanted"),
    [
        (["verify", f"{EXAMPLES}/zhuang-1.json"], 0, 175, {"extension", "splitting", "lifting", "difflib", "random"}),
        (["verify", f"{EXAMPLES}/taps.csv"], 1, 250, {"splitting"}),
        (["repair", f"{EXAMPLES}/taps.csv"], 0, 280, {"splitting"}),
        (["show", "db4"], 0, 190, {"extension", "splitting", "lifting"}),
        (["lift", "cdf97"], 0, 220, {"extension", "splitting"}),
    ],
    ids=["verify a file", "verify a table", "repair", "show", "lift"],
)
def test_a_short_command_loads_little(arguments, status, most, unwanted):
    """If this fails, move the new import into an `import_on_demand` block; `python -X importtime` finds it."""
    ours, names = loaded_by(f"from exactwave._cli import main\nassert main({arguments!r}) == {status}")
    assert len(ours) <= most
    assert not names & (unwanted | HEAVY)


def test_a_file_that_comes_on_the_path_later_hides_nothing(tmp_path):
    (tmp_path / "lifting.py").write_text("raise SystemExit('ours was hidden')")
    python(f"import sys, exactwave; sys.path.insert(0, {str(tmp_path)!r}); exactwave.Step")


def test_every_import_on_demand_gives_what_the_statement_would():
    count = 0
    for name, path in SOURCES.items():
        text = path.read_text("utf-8")
        if "\nif not import_on_demand(" not in text:
            continue
        module = importlib.import_module(name)
        blocks = [node for node in ast.parse(text).body if isinstance(node, ast.If)]
        (block,) = [node for node in blocks if "import_on_demand" in ast.unparse(node.test)]
        expected = {"__package__": module.__package__}
        exec(ast.unparse(block.body), expected)
        for key in expected.keys() - {"__package__", "__builtins__"}:
            assert getattr(module, key) is expected[key], (name, key)
            count += 1
    assert count > 500


def test_no_module_sets_the_precision_while_it_is_imported():
    """A thread that holds the precision may be waiting for that module."""
    python(f"""
import importlib, threading
from numfield._base.precision import exclusive

holder = threading.Thread(target=exclusive.acquire)
holder.start(), holder.join()
for name in {list(SOURCES)!r}:
    importlib.import_module(name)
""")
