"""Every public name explains itself at the prompt, and the command line adds nothing that Python lacks."""

import ast
import inspect
import json
import re
import typing
from argparse import ArgumentParser
from collections import defaultdict
from importlib import import_module
from pathlib import Path

import pytest

import exactwave
from exactwave._cli.commands import COMMANDS

PACKAGES = ["numfield", "laurent", "filterbank", "extension", "splitting", "lifting", "exactwave"]
PUBLIC = {
    f"{value.__module__.partition('.')[0]}.{name}": value
    for package in map(import_module, PACKAGES)
    for name in package.__all__
    if inspect.isfunction(value := getattr(package, name)) or inspect.isclass(value)
}


def is_error(value):
    return inspect.isclass(value) and issubclass(value, Exception)


def documented_names(text):
    """The names that begin an entry of a docstring's sections."""
    entries = re.findall(r"^([*\w]+(?:, [*\w]+)*)(?: :.*)?\n    \S", text, re.MULTILINE)
    return {name.lstrip("*") for entry in entries for name in entry.split(", ")}


def faults_of(value):
    text = inspect.cleandoc(value.__doc__ or "")
    if not text.partition("\n")[0].endswith("."):
        yield "no summary"
    if is_error(value):
        return
    if not re.search(r"^Examples\n-+\n(.*\n)*>>> ", text, re.MULTILINE):
        yield "no example"
    signature = inspect.signature(value)
    parameters = {name for name in signature.parameters if not name.startswith("_")}
    is_made_for_users = inspect.isclass(value) and "\nParameters\n" not in text  # it has attributes instead
    if not is_made_for_users and (missing := parameters - documented_names(text)):
        yield f"undocumented: {sorted(missing)}"
    has_result = inspect.isfunction(value) and signature.return_annotation not in (None, "None")
    if has_result and not re.search(r"^(Returns|Yields)\n-", text, re.MULTILINE):
        yield "no Returns"
    if len(str(signature)) > 60 + 45 * len(signature.parameters):
        yield f"a signature of {len(str(signature))} characters"


def test_every_public_function_and_class_is_documented():
    assert len(PUBLIC) > 100
    assert {name: faults for name, value in PUBLIC.items() if (faults := list(faults_of(value)))} == {}


def public_methods(cls):
    for name, member in inspect.getmembers_static(cls):
        function = getattr(member, "fget", None) or getattr(member, "func", None) or getattr(member, "__func__", member)
        is_ours = inspect.isfunction(function) and function.__module__.partition(".")[0] in PACKAGES
        if is_ours and not name.startswith("_"):
            yield name, function


def test_every_annotation_resolves_and_every_method_is_documented():
    faults = {}
    for name, value in PUBLIC.items():
        members = dict(public_methods(value)) if inspect.isclass(value) else {}
        for key, member in {"": value, **members}.items():
            try:
                typing.get_type_hints(member)
            except (NameError, TypeError) as error:
                faults[f"{name}.{key}"] = str(error)
            if key and not inspect.getdoc(getattr(value, key)):
                faults[f"{name}.{key}"] = "no docstring"
    assert faults == {}


def type_names(text):
    """The classes and the type aliases of a module, less the former names that it keeps for pickles."""
    definitions = re.findall(r"^(?:class (\w+)|(_?[A-Z][a-z]\w*)(?:: TypeAlias)? = )(.*)", text, re.MULTILINE)
    return [(name or alias).lstrip("_") for name, alias, rest in definitions if "pickles" not in rest]


def test_no_two_classes_or_aliases_share_a_name():
    root, homes = Path(exactwave.__file__).parent.parent, defaultdict(list)
    for path in (path for package in PACKAGES for path in (root / package).rglob("*.py")):
        for name in type_names(path.read_text("utf-8")):
            homes[name].append(str(path.relative_to(root)))
    assert {"Bank", "LaurentRow"} <= homes.keys()
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}


def messages(tree):
    """The strings of a module, but for its docstrings."""
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
            yield node.value


def flags_of(command):
    parser = ArgumentParser(add_help=False)
    command.add_flags(parser)
    return parser._actions


def test_no_message_of_the_library_spells_a_flag():
    """They are spelt by `option`, which knows who is calling."""
    flags = {flag for command in COMMANDS for action in flags_of(command) for flag in action.option_strings}
    pattern = re.compile("|".join(rf"{flag}\b" for flag in flags - {"-o", "--limit"}))
    root = Path(exactwave.__file__).parent.parent
    texts = {path: path.read_text("utf-8") for package in PACKAGES for path in (root / package).rglob("*.py")}
    suspects = [path for path, text in texts.items() if "_cli" not in path.parts and pattern.search(text)]
    found = {path.name: text for path in suspects for text in messages(ast.parse(texts[path])) if pattern.search(text)}
    assert found == {}


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)
def test_every_flag_is_an_argument_and_is_explained(command):
    """Flags that choose the output or the workers are none; `function` and `--emit` ask methods of the result."""
    actions = flags_of(command)
    assert len(command.description) > 150 and all(len(action.help.split()) > 3 for action in actions)
    if command.name in ("list", "function"):
        return
    others = {"json", "output", "limit", "jobs", "scheduler", "emit"}
    assert {action.dest for action in actions} - others <= set(
        inspect.signature(getattr(exactwave, command.name)).parameters
    )


def test_every_json_key_is_an_attribute(run):
    table = "[0.48296, 0.83652, 0.28414, -0.12941]"
    results = [
        (json.loads(run("verify", table, "--json").out), exactwave.verify(table)),
        (json.loads(run("repair", table, "--json").out)["repair"], exactwave.repair(table)),
        (json.loads(run("complete", "[1, 1]", "--json").out), exactwave.complete("[1, 1]")),
        (lifting := json.loads(run("lift", "cdf53", "--bits", "4", "--json").out), exactwave.lift("cdf53", bits=4)),
        (lifting["schemes"][0], exactwave.lift("cdf53", bits=4)[0]),
    ]
    for keys, result in results:
        assert [key for key in keys if key != "format" and not hasattr(result, key)] == []
