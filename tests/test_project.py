"""The project's own rules: its layering, its translations, its docs and its ZIP."""

import ast
import configparser
import importlib.util
import re
import string
import subprocess
import sys
import zipfile

import networkx
import parso
import polib
import pytest
import tomllib
from messages import ROOT, english_texts, source_files

import sewerplan
from sewerplan.core.base.languages import FOLDER, LANGUAGES, language_of
from sewerplan.core.result import qml

STAGES = [
    "base",
    "settings",
    "model",
    "hydraulics",
    "site",
    "layout",
    "systems",
    "economics",
    "programme",
    "estimates",
    "search",
    "explain",
    "staging",
    "result",
    "exports",
    "pipeline",
]


def module_of(path):
    return ".".join(["sewerplan", *path.relative_to(ROOT).with_suffix("").parts]).removesuffix(".__init__")


def imports_of(path):
    """Wherever they stand: in a function, or for type checking only."""
    package, ours = ".".join(["sewerplan", *path.relative_to(ROOT).parts[:-1]]), set(map(module_of, source_files()))
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level or not node.module.startswith("sewerplan"), f"{path} depends on its folder's name"
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                yield f"{module}.{alias.name}" if f"{module}.{alias.name}" in ours else module


@pytest.mark.slow
def test_no_imports_form_a_circle():
    graph = networkx.DiGraph((module_of(path), name) for path in source_files() for name in imports_of(path))
    assert graph.has_edge("sewerplan.ui.dock.dock", "sewerplan.ui.dock.result_tools")
    assert list(networkx.simple_cycles(graph)) == []


def test_every_folder_of_the_core_is_a_stage():
    assert {path.relative_to(ROOT / "core").parts[0].removesuffix(".py") for path in (ROOT / "core").rglob("*.py")} == {
        *STAGES,
        "__init__",
    }


@pytest.mark.slow
def test_a_stage_imports_only_earlier_stages_and_no_qt():
    for path in (ROOT / "core").rglob("*.py"):
        stage = path.relative_to(ROOT / "core").parts[0].removesuffix(".py")
        for name in imports_of(path):
            assert not name.startswith(("qgis", "PyQt", "sewerplan.ui", "sewerplan.api")), (path, name)
            if name.startswith("sewerplan"):
                assert STAGES.index(name.split(".")[2]) <= STAGES.index(stage), (path, name)


@pytest.mark.slow
def test_the_source_is_python_3_9():
    """Ruff and `ast` both let a bare := in a subscript pass. `make lint` checks the standard library's names."""
    grammar = parso.load_grammar(version="3.9")

    def faults(code):
        return [(error.start_pos, error.message) for error in grammar.iter_errors(grammar.parse(code))]

    assert faults("rows[last := 1]") and faults("match x:\n case 1: pass")
    assert {path: found for path in source_files() if (found := faults(path.read_text(encoding="utf-8")))} == {}


def test_no_shapely_property_that_fails_inside_qgis():
    for path in source_files():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            assert not (isinstance(node, ast.Attribute) and node.attr in ("coords", "wkb", "has_m")), path


@pytest.mark.slow
@pytest.mark.parametrize("code", LANGUAGES[1:])
def test_a_translation_is_complete_and_keeps_every_placeholder(code):
    def fields(text):
        return [(name, *spec.split("|")) for _, name, spec, _ in string.Formatter().parse(text) if name]

    def placeholders(text):
        return sorted((name, spec) for name, spec, *_ in fields(text))

    messages, by_polib = language_of(code).messages, polib.pofile(FOLDER / f"{code}.po")
    assert messages == {entry.msgid: entry.msgstr for entry in by_polib} and set(messages) == set(english_texts())
    assert [english for english, text in messages.items() if placeholders(english) != placeholders(text)] == []
    forms = {len(nouns) for text in messages.values() for _, _, *nouns in fields(text) if nouns}
    assert forms == {len({language_of(code).plural(count) for count in range(200)})}


def test_the_reference_pages_are_current():
    assert subprocess.run([sys.executable, ROOT / "scripts" / "reference.py", "--check"]).returncode == 0, (
        "run make reference"
    )


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    pages = list((ROOT / "docs").rglob("*.md"))
    for page in (ROOT / "README.md", *pages):
        for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (page, path, anchor)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page for page in pages if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []


def test_the_public_api_is_documented():
    page = (ROOT / "docs" / "reference" / "api.md").read_text(encoding="utf-8")
    assert [name for name in sewerplan.__all__ if f"`{name}" not in page] == []


@pytest.mark.slow
@pytest.mark.parametrize("page", ["README.md", "docs/reference/api.md"])
def test_the_python_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)), {})
    assert re.search(r"\d{5}", capsys.readouterr().out)


def test_the_wheel_lists_every_package_and_has_the_plugins_version():
    project, metadata = tomllib.loads((ROOT / "pyproject.toml").read_text()), configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    packages = {".".join(["sewerplan", *path.relative_to(ROOT).parts[:-1]]) for path in source_files()}
    assert set(project["tool"]["setuptools"]["packages"]) == packages
    assert project["project"]["version"] == metadata["general"]["version"]


@pytest.mark.slow
def test_the_zip_meets_the_plugin_repositorys_rules(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts" / "build_zip.py", tmp_path], check=True)
    (path,) = tmp_path.glob("*.zip")
    with zipfile.ZipFile(path) as archive:
        names, metadata = archive.namelist(), configparser.ConfigParser()
        archive.extractall(tmp_path)
    metadata.read(tmp_path / "sewerplan" / "metadata.txt", encoding="utf-8")
    general = metadata["general"]
    assert path.stat().st_size < 25e6
    assert {name.split("/")[0] for name in names} == {"sewerplan"}
    assert {"sewerplan/__init__.py", "sewerplan/LICENSE", f"sewerplan/{general['icon']}"} <= set(names)
    assert not [name for name in names if re.search(r"/\.|__pycache__|/tests/|\.(so|dll|exe|pyc|sh)$", name)]
    assert all(
        general[key] for key in ("name", "description", "about", "author", "email", "repository", "tracker", "homepage")
    )
    assert (general["qgisMinimumVersion"], general["qgisMaximumVersion"], "supportsQt6" in general) == (
        "3.22",
        "4.99",
        False,
    )
    bandit = subprocess.run(
        [sys.executable, "-m", "bandit", "--quiet", "--recursive", tmp_path / "sewerplan"],
        capture_output=True,
        text=True,
    )
    assert bandit.returncode == 0, bandit.stdout


def qt_names():
    """Every Qt and QGIS name that the plugin uses, as a module and a chain of attributes."""
    for path in source_files():
        tree = ast.parse(path.read_text(encoding="utf-8"))
        origin = {
            alias.name: node.module
            for node in ast.walk(tree)
            if isinstance(node, ast.ImportFrom)
            for alias in node.names
        }
        for node in ast.walk(tree):
            assert getattr(node, "attr", "") != "exec_", path
            if isinstance(node, (ast.Attribute, ast.Name)) and re.fullmatch(r"[\w.]+", chain := ast.unparse(node)):
                module = origin.get(chain.split(".")[0]) or ""
                assert not module.startswith(("PyQt", "processing.gui")), path
                if module.startswith(("qgis.PyQt.", "qgis.core", "qgis.gui")):
                    yield module, chain


@pytest.mark.slow
def test_every_qt_name_exists_in_qt_6_and_every_qgis_enum_is_scoped():
    names = sorted(set(qt_names()))
    resolve = "import importlib, operator\n"
    resolve += "for module, chain in {}:\n value = operator.attrgetter(chain)(importlib.import_module(module))\n"
    in_qt6 = [(module.replace("qgis.PyQt", "PyQt6"), chain) for module, chain in names if "PyQt" in module]
    in_qgis = [(module, chain) for module, chain in names if "PyQt" not in module]
    assert len(in_qt6) > 40 and len(in_qgis) > 40
    for script in (
        resolve.format(in_qt6),
        resolve.format(in_qgis) + " assert not isinstance(value, int) or chain.count('.') == 2, chain",
    ):
        ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
        assert ran.returncode == 0, ran.stderr[-600:]


@pytest.mark.parametrize(("qt", "normal"), [("PyQt5", 50), ("PyQt6", 400)])
def test_the_weights_of_labels_hold_in_both_qts(qt, normal):
    fonts = [f"QFont('Sans', 8, {weight['fontWeight']})" for weight in (qml.BOLD, qml.REGULAR)]
    script = "from {}.QtGui import QFont; print({}.bold(), int({}.weight()))".format(qt, *fonts)
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == f"True {normal}\n"
