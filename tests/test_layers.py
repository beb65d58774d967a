import ast
import functools
import graphlib
import importlib
import operator
import re
import subprocess
import sys
from pathlib import Path

import pytest

import polyinterp
from polyinterp import Field

PACKAGE = Path(polyinterp.__file__).parent
LAYERS = [
    {"cli", "__main__"},
    {"tables"},
    {"compat"},
    {"sharing", "signal"},
    {"testing"},
    {"vandermonde"},
    {"interpolants"},
    {"inputs"},
    {"fitting"},
    {"analysis"},
    {"evaluation"},
    {"working"},
    {"core"},
    {"fields"},
    {"plotting"},
    {"pickling"},
    {"scalars"},
    {"limits", "memory"},
    {"errors", "caching", "progress_line"},
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer}
FILES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def part_of(module):
    return f"{module}.".split(".")[1]


@functools.cache
def syntax(module):
    return list(ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))))


def imports(module):
    """The files that it imports: at its top, inside functions, or for type checkers alone."""
    names = []
    for node in syntax(module):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, "a relative import would slip past this check"
            names += [(node.module, alias.name) for alias in node.names]
        elif isinstance(node, ast.Import):
            names += [(alias.name, "") for alias in node.names]
    return {home(*name) for name in names} & set(FILES)


def home(module, name):
    if module == "polyinterp" and name in polyinterp._HOMES:  # loaded on first use
        return f"polyinterp.{polyinterp._HOMES[name]}"
    return f"{module}.{name}" if f"{module}.{name}" in FILES else module


def words(part):
    """Every identifier in the code of that part."""
    nodes = (node for module in FILES if part_of(module) == part for node in syntax(module))
    keys = "id", "attr", "name", "module"
    return {word for node in nodes for key in keys for word in str(vars(node).get(key)).split(".")}


def manual(page):
    return (Path(__file__).parents[1] / "docs" / page).read_text(encoding="utf-8")


def subclasses(cls):
    return {cls.__name__}.union(*map(subclasses, cls.__subclasses__()))


def test_every_part_has_a_layer():
    assert {part_of(module) for module in FILES} - {""} == set(DEPTH)


def test_the_layers_are_in_the_order_of_the_manual():
    table = manual("architecture.md").split("| In `polyinterp/` |")[1].split("\n\n")[0]
    cells = re.findall(r"^\| (`.*?) \|", table, re.M)
    listed = [part for cell in cells for part in re.findall(r"`(\w+)", cell)]
    assert set(listed) == set(DEPTH) - {"__main__"}
    assert listed == sorted(listed, key=DEPTH.get)


@pytest.mark.parametrize("part", sorted(DEPTH))
def test_imports_point_down(part):
    public = DEPTH["testing"]  # the package itself offers names of any layer below this
    upward = [
        f"{module} imports {target}"
        for module in FILES
        if part_of(module) == part
        for target in imports(module)
        if part_of(target) != part and DEPTH.get(part_of(target), public) <= DEPTH[part]
        if (part, part_of(target)) != ("__main__", "cli")
    ]
    assert not upward


def test_the_package_itself_imports_only_the_finder_of_old_names():
    assert imports("polyinterp") == {"polyinterp.compat.release1.old_names"}
    assert not imports("polyinterp.compat.release1.old_names")


def test_imports_form_no_circle():
    graph = {module: imports(module) for module in FILES}
    assert "polyinterp.fields.balls" in graph["polyinterp.working.certification"]  # in a function
    graphlib.TopologicalSorter(graph).prepare()  # its error lists the circle


def test_the_core_never_asks_which_field_it_has():
    for module in FILES:
        if part_of(module) in ("fields", "working", "evaluation"):
            importlib.import_module(module)
    concrete = (subclasses(Field) - {"Field"}) | {"FLOAT", "RATIONAL", "WIDE", "GF", "as_field"}
    assert {"PrimeField", "BallField"} <= concrete & words("fields")
    assert not words("core") & concrete


def test_the_core_has_no_type_tests_and_no_warnings():
    def forbidden(part):
        pattern = "isinstance|issubclass|hasattr|errstate|unit_roundoff|.*[Ww]arn.*"
        return {word for word in words(part) if re.fullmatch(pattern, word)}

    assert {"isinstance", "warn_accuracy"} <= forbidden("interpolants")
    assert not forbidden("core")


def test_the_members_of_field_are_those_of_the_manual():
    section = manual("fields.md").split("## Writing your own")[1].split("\n## ")[0]
    required = re.findall(r"`([a-z_]+)`", section.split("```")[0])
    cells = re.findall(r"^\| (`.*?) \|", section, re.M)
    in_tables = [name for cell in cells for name in re.findall(r"`(\w+)", cell)]
    assert {*required, *in_tables} == {name for name in dir(Field) if not name.startswith("_")}


def test_the_manual_leads_to_real_functions_in_every_file_of_the_core():
    section = manual("mathematics.md").split("## Where it stands in the code")[1]
    names = re.findall(r"`(\w+)\.([\w.]+)`", section)
    for file, name in names:
        module = importlib.import_module(f"polyinterp.core.{file}")
        assert operator.attrgetter(name)(module).__module__ == module.__name__, (file, name)
    files = {path.stem for path in PACKAGE.glob("core/*.py")} - {"__init__"}
    assert {file for file, _ in names} == files


def test_import_loads_nothing_heavy():
    program = "import sys, polyinterp; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    heavy = "galois numba matplotlib scipy sympy pandas dask flint mpmath gmpy2"
    assert "polyinterp" in loaded
    assert not set(loaded) & set(heavy.split())
