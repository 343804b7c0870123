import ast
from pathlib import Path

import stabrad_tui.app

APP = Path(stabrad_tui.app.__file__).parent


def private_uses(trees):
    """Private modules of Textual, and private attributes that the app itself never sets."""
    nodes = [node for tree in trees for node in ast.walk(tree)]
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    own = {node.attr for node in attributes if isinstance(node.ctx, ast.Store)}
    own |= {node.id for node in nodes if isinstance(node, ast.Name)}
    own |= {node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)}
    names = {node.attr for node in attributes if node.attr[0] == "_" and node.attr[1] != "_"}
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    return (names - own - {"_replace"}) | {
        x for x in modules if x.startswith("textual") and "._" in x
    }


def test_only_one_module_uses_textuals_private_parts():
    trees = {path.name: [] for path in APP.rglob("*.py")}
    for path in APP.rglob("*.py"):
        trees[path.name].append(ast.parse(path.read_text(encoding="utf-8")))
    assert {"textual._parser", "_check_bindings"} <= private_uses(trees.pop("internals.py"))
    assert private_uses([tree for each in trees.values() for tree in each]) == set()
