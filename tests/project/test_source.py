import ast
from pathlib import Path

import chemtrees


def test_type_checkers_see_each_public_name():
    nodes = ast.walk(ast.parse(Path(chemtrees.__file__).read_text()))
    exported = [alias.asname for node in nodes if isinstance(node, ast.ImportFrom) for alias in node.names]
    assert sorted(exported) == chemtrees.__all__
