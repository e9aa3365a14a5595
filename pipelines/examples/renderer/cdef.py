"""A renderer as a program: it writes the declarations of a C header for cffi's `cdef`.

bindline generate zlib.h --target ./cdef.py -o out
"""

import json
import re
import sys
from typing import Any

Node = dict[str, Any]
DECLARATIONS: list[Node] = json.load(sys.stdin)["declarations"]
TAKEN = {each["name"] for each in DECLARATIONS if each["kind"] in ("function", "alias")}
# The typedefs of the system that cffi has itself.
KNOWN = re.compile(r"s?size_t|ptrdiff_t|wchar_t|u?int(\d+|ptr)_t")


def spelled(of: Node) -> str:
    """`written` is how the header spells a type, and `spelling` what that stands for."""
    written: str = of.get("written", "")
    is_known = all(name in TAKEN or KNOWN.fullmatch(name) for name in re.findall(r"\w+_t\b", written))
    return written if written and is_known else str(of["spelling"])


def declare(of: Node, name: str) -> str:
    """In a function pointer or an array, the name goes inside it."""
    text = re.sub(r"\b(__)?restrict\b", "", spelled(of))
    inside = re.search(r"(\(\*([* ]|const)*)+|(?=[\[(])", text)
    at = inside.end() if inside else len(text)
    return f"{text[:at]} {name}{text[at:]}"


def function(node: Node) -> str:
    parameters = [declare(each["type"], each["name"]) for each in node["parameters"]]
    listed = ", ".join(parameters + ["..."] * node.get("variadic", False)) or "void"
    return declare(node["result"], f"{node['name']}({listed})") + ";"


def field(node: Node) -> str:
    return declare(node["type"], node["name"]) + (f" : {node['bits']['width']};" if "bits" in node else ";")


def typedef_of_tag(node: Node) -> str:
    """The IR has no alias for a typedef that is named like its struct or enum."""
    name = node["name"]
    is_free = node["kind"] in ("record", "enum") and name and name not in TAKEN
    return f"typedef {node.get('tag', 'enum')} {name} {name};" if is_free else ""


def declaration(node: Node) -> str:
    """Empty for what cffi has no use for."""
    kind, name = node["kind"], node["name"]
    if kind == "function" and not node.get("inline") and "va_list" not in function(node):
        return function(node)
    if kind == "alias":
        return f"typedef {declare(node['type'], name)};"
    if kind == "record" and name:
        fields = [field(each) for each in node["members"] if each["kind"] == "field"]
        return f"{node['tag']} {name} {{ {' '.join(fields)} }};" if fields else ""
    if kind == "enum":
        body = "{ " + ", ".join(f"{each['name']} = {each['value']}" for each in node["enumerators"]) + " }"
        return f"enum {name} {body}; {typedef_of_tag(node)}"
    return f"#define {name} {node['value']}" if kind == "macro" and type(node.get("value")) is int else ""


structs = [typedef_of_tag(each) for each in DECLARATIONS if each["kind"] == "record"]
lines = filter(None, [*structs, *map(declaration, DECLARATIONS)])
json.dump([{"path": f"{sys.argv[1]}.cdef", "content": "".join(f"{each}\n" for each in lines)}], sys.stdout)
