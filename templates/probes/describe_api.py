"""Prints the names and signatures of a Python module, or of its stubs, as JSON."""

import ast
import importlib
import inspect
import json
import re
import sys
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Member = dict[str, Any]
Members = Iterator[tuple[str, Member]]
# Every class has the other special methods of `object`, whether or not its stub says so.
OWN_OF_OBJECT = {"__init__", "__eq__", "__lt__", "__le__", "__gt__", "__ge__"}
BOOKKEEPING = {*dir(object), *dir(sys), "__module__", "__dict__", "__weakref__", "__file__", "__path__", "__all__"}
BOOKKEEPING |= {"__builtins__", "__cached__", "__annotations__", "__slots__", "__setstate__", "__getstate__"}


def is_listed(name: str) -> bool:
    is_special = name.startswith("__") and name.endswith("__")
    return not name.startswith("_") or (is_special and (name in OWN_OF_OBJECT or name not in BOOKKEEPING))


def split_list(text: str) -> list[str]:
    """At the commas that lie in no brackets or quotes."""
    parts, depth = [""], 0
    for token in re.findall(r"""'[^']*'|"[^"]*"|.""", text):
        depth += (token in "([{<") - (token in ")]}>")
        if token == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += token
    return [each.strip() for each in parts if each.strip()]


def parameters_in(text: str) -> list[Member]:
    """pybind11 prints defaults that are no Python, so `ast` cannot read its lists."""
    found: list[Member] = []
    keyword_only = False
    for part in split_list(text):
        name = re.split(r"\s*[:=]", part)[0]
        default = re.search(r"^[*\w]+=(.*)| = (.*)", part)
        if name == "/":
            for each in found:
                each["passed"] = "position"
        elif name not in ("*", "self", "cls"):
            passed = "keyword" if keyword_only else "position" if re.fullmatch(r"arg\d*", name) else "either"
            found.append(
                {"name": name, "passed": passed, **({"default": default[1] or default[2]} if default else {})}
            )
        keyword_only = keyword_only or name.startswith("*")
    return found


def forms_of(name: str, function: Any) -> list[list[Member]]:
    """Empty if the function does not tell."""
    pattern = rf"^(?:\d+\. )?{re.escape(name)}\((.*)\) -> "
    lists = [each for each in re.findall(pattern, function.__doc__ or "", re.M) if each != "*args, **kwargs"]
    if lists:
        return [parameters_in(each) for each in lists]
    try:
        signature = inspect.signature(function).replace(return_annotation=inspect.Signature.empty)
    except (TypeError, ValueError):
        return []
    own = str(signature)[1:-1].replace("=Ellipsis", "=...")
    return [] if own.endswith("*args, **kwargs") else [parameters_in(own)]


def own_names(scope: Any) -> list[str]:
    if isinstance(scope, types.ModuleType):
        return list(vars(scope))
    if hasattr(scope, "__members__"):
        return list(scope.__members__)
    bases = [
        each for each in scope.__mro__ if each.__module__ not in ("builtins", "pybind11_builtins") or each is scope
    ]
    return [name for each in bases for name in vars(each)]


def members_of(scope: Any, package: str, around: tuple[Any, ...] = ()) -> Members:
    for name in filter(is_listed, own_names(scope)):
        value = getattr(scope, name, None)
        is_module = isinstance(value, types.ModuleType)
        if is_module and not value.__name__.startswith(f"{package}."):  # type: ignore[union-attr]
            continue
        if is_module or isinstance(value, type):
            yield name, {"kind": "module" if is_module else "class"}
            inner = () if any(value is each for each in around) else members_of(value, package, (*around, value))
            yield from ((f"{name}.{path}", member) for path, member in inner)
        elif callable(value) and (inspect.isroutine(value) or hasattr(value, "__name__")):
            is_static = isinstance(inspect.getattr_static(scope, name), staticmethod | classmethod)
            yield name, {"kind": "function", "forms": forms_of(name, value), "isStatic": is_static}
        elif hasattr(scope, "__members__"):
            yield name, {"kind": "attribute", "value": repr(getattr(value, "value", value))}
        else:
            yield (
                name,
                {"kind": "attribute", "isReadOnly": value.fset is None}
                if isinstance(value, property)
                else {"kind": "attribute"},
            )


class Stub:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.body = ast.parse(path.read_text(encoding="utf-8"), path).body
        self.classes = {each.name: each for each in self.body if isinstance(each, ast.ClassDef)}

    def members(self) -> Members:
        yield from self.declared(self.body)
        for path in sorted(self.path.parent.iterdir()) if self.path.name == "__init__.pyi" else ():
            own = path / "__init__.pyi" if path.is_dir() else path
            if own.suffix == ".pyi" and own.is_file() and not path.name.startswith("_"):
                yield path.stem, {"kind": "module"}
                yield from ((f"{path.stem}.{name}", member) for name, member in Stub(own).members())

    def of_class(self, node: ast.ClassDef) -> Members:
        for base in reversed(node.bases):
            if (own := self.classes.get(ast.unparse(base))) and own is not node:
                yield from self.of_class(own)
        yield from self.declared(node.body)

    def declared(self, body: list[ast.stmt]) -> Members:
        forms: dict[str, list[list[Member]]] = {}
        for node in body:
            if isinstance(node, ast.If):
                yield from self.declared(node.body + node.orelse)
            elif isinstance(node, ast.ClassDef) and is_listed(node.name):
                yield node.name, {"kind": "class"}
                yield from ((f"{node.name}.{name}", member) for name, member in self.of_class(node))
            elif isinstance(node, ast.FunctionDef) and is_listed(node.name):
                yield node.name, declared_function(node, forms.setdefault(node.name, []))
            elif isinstance(node, ast.AnnAssign | ast.Assign):
                name = ast.unparse(node.target if isinstance(node, ast.AnnAssign) else node.targets[0])
                if is_listed(name):
                    yield name, declared_value(node)


def declared_function(node: ast.FunctionDef, forms: list[list[Member]]) -> Member:
    """`forms` has those of the earlier overloads."""
    decorators = " ".join(map(ast.unparse, node.decorator_list))
    if re.search(r"property|\.setter", decorators):
        return {"kind": "attribute", "isReadOnly": ".setter" not in decorators}
    forms.append(parameters_in(ast.unparse(without_types(node.args))))
    return {"kind": "function", "forms": forms, "isStatic": bool(re.search("(static|class)method", decorators))}


def declared_value(node: ast.AnnAssign | ast.Assign) -> Member:
    if isinstance(node.value, ast.Name | ast.Attribute):
        return {"kind": "alias"}
    return {"kind": "attribute", **({"value": ast.unparse(node.value)} if node.value else {"isReadOnly": False})}


def without_types(arguments: ast.arguments) -> ast.arguments:
    for each in ast.walk(arguments):
        if isinstance(each, ast.arg):
            each.annotation = None
    return arguments


def describe(given: str) -> Members:
    path = Path(given)
    stub = path / "__init__.pyi" if path.is_dir() and not (path / "__init__.py").exists() else path
    if stub.suffix == ".pyi":
        return Stub(stub).members()
    sys.path[0] = str(path.resolve().parent if path.exists() else Path.cwd())
    name = path.resolve().name.split(".")[0] if path.exists() else given
    return members_of(importlib.import_module(name), name)


if __name__ == "__main__":
    # What the module prints while it is imported comes before the last line.
    print("\n" + json.dumps(dict(describe(sys.argv[1]))))
