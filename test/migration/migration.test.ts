import { describe, expect, test } from "vitest";
import { examplesIn } from "../support/manual.js";
import { inTests, Project, ROOT, sanitizerEnvironment, TARGETS } from "../support/run.js";

const here = (name: string) => inTests("migration", name);

test.each(TARGETS)("with %s, a config and glue state an API beside hand-written code", async (target) => {
  const project = new Project().for(target);
  const headers = ["glue", "arrays", "stated", "by-hand"].map((name) => `'${here(`${name}.hpp`)}'`).join(" ");
  const words = `-c '${here("config.yml")}' --pkg-config eigen3 --module m --strict -D WITH_${target.toUpperCase()}`;
  await project.buildSanitized(`${headers} ${words}`);
  for (const name of ["stated", "glue", "arrays"])
    expect(await project.pytest(here(`test_${name}.py`), await sanitizerEnvironment())).toMatch(/^\d+ passed in/);
  await project.sh("cd out; mypy --strict m");
  expect(project.read("out/m/__init__.pyi")).toContain("def weigh(strength: float | Literal[");
  expect(project.read("out/m/__init__.pyi")).toContain("def gather(first: int, *rest: Any, **named: Any) -> str");
});

test("a hand-written module keeps its class, and raises the library's exception", async () => {
  const project = new Project({
    "a.hpp": `#pragma once
#include <stdexcept>
struct Mesh { int faces = 7; };
struct Torn : std::runtime_error { using runtime_error::runtime_error; };
inline Mesh doubled(const Mesh &mesh) { return {2 * mesh.faces}; }
inline Mesh made() { return {}; }`,
    "c.yml": "Bound Elsewhere: { Mesh: hand.Mesh }",
    "hand.cpp": `#include <pybind11/pybind11.h>
#include "a.hpp"
PYBIND11_MODULE(hand, m) {
    pybind11::class_<Mesh>(m, "Mesh").def_readonly("faces", &Mesh::faces);
    m.def("tear", [] { throw Torn("torn"); });
}`,
  });
  await project.build("a.hpp -c c.yml --module m");
  await project.sh("c++ -std=c++17 -shared -fPIC $(python -m pybind11 --includes) hand.cpp -o out/hand.so");
  const code = `import m, sys
print(m.doubled(m.made()).faces, type(m.made()).__module__)
try: sys.modules["hand"].tear()
except m.Torn as error: print(error)`;
  expect(await project.python(code)).toBe("14 hand\ntorn");
  expect(project.read("out/m.pyi")).toContain("def made() -> hand.Mesh");
});

test("an example after @throws has a heading of its own", async () => {
  const project = new Project({ "a.hpp": "/** @throws int if odd\n * @code\n * f(4);\n * @endcode */\nint f(int n);" });
  await project.sh("bindline generate a.hpp -o out");
  expect(project.read("out/a.pyi")).toMatch(/Raises:\n +int: if odd\s+Example:\n +f\(4\);/);
});

describe("a config that cannot apply is an error", () => {
  const header = `struct A { A(int); int size() const; const char *name() const; };
enum E { One }; int f(E e, const double *p, int n); A make(); void none();`;
  test.each([
    ["Declarations: [{match: none, as: method}]", "nothing tells its class"],
    ["Declarations: [{match: make, as: method, of: A}]", "its first parameter is no A"],
    ["Declarations: [{match: E, strings: {a: Onne}}]", 'did you mean "One"'],
    ["Declarations: [{match: f, intents: {n: {default: x}}}]", 'cannot be "x"'],
    ["Declarations: [{match: f, intents: {e: {default: One}}}]", '"n" after it has none'],
    ["Declarations: [{match: f, intents: {p: {shape: [m]}}}]", 'no integer parameter "m"'],
    ["Declarations: [{match: A, buffer: true}]", 'named "data"'],
    ["Declarations: [{match: A, without: [size]}]", "no special method"],
    ["Declarations: [{match: none, broadcast: true}]", "a function from numbers to a number"],
    ["Declarations: [{match: make, as: static, name: __setstate__}]", "must be a `constructor`"],
    ["Exceptions: {A: not a name}", "no name of a Python class"],
  ])("%s", async (config, message) => {
    const project = new Project({ "a.hpp": header, "c.yml": config });
    const { status, stderr } = await project.try("bindline generate a.hpp -c c.yml -o out");
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  });
});

test("diff lists what a Python API lacks, and each call that it no longer takes", async () => {
  const project = new Project({
    "old.py": `class Base:
    def gone(self): ...
class Kept(Base):
    def renamed(self, a): ...
    def positional(self, a, /): ...
    def widened(self, a, b=1.0): ...
    def changed(self, a="x"): ...
    def required(self, *, a=1): ...
    def size(self): ...
    @staticmethod
    def make(): ...
    width = property(size, size)
class Mode(__import__("enum").IntEnum):
    fast = 1
class Lost:
    def inner(self): ...`,
    "new.pyi": `class Kept:
    def renamed(self, b: int) -> None: ...
    def positional(self, b: int) -> None: ...
    def widened(self, a: dict[int, int], b: float = 1, c: int = ...) -> None: ...
    def changed(self, a: str = "y") -> None: ...
    def required(self, a: int) -> None: ...
    @property
    def size(self) -> int: ...
    def make(self) -> None: ...
    @property
    def width(self) -> int: ...
class Mode:
    fast = 5
class Base:
    def gone(self) -> None: ...
added: int`,
  });
  const { status, stdout } = await project.try("bindline diff old new.pyi");
  expect(status).toBe(1);
  expect(stdout.trimEnd().split("\n")).toEqual([
    "breaking: Kept.gone: is missing",
    "breaking: Lost: is missing",
    "breaking: Kept.renamed: (a) has become (b)",
    "breaking: Kept.changed: (a='x') has become (a='y')",
    "breaking: Kept.required: (a=1) has become (a)",
    "breaking: Kept.size: function has become attribute",
    "breaking: Kept.make: is no longer static",
    "breaking: Kept.width: has become read-only",
    "breaking: Mode.fast: 1 has become 5",
    "compatible: added: is new",
  ]);
  expect((await project.try("bindline diff absent new.pyi")).stderr).toContain("No module named 'absent'");
});

test("a renderer gets the header's spellings, and a program's failure is shown", async () => {
  const project = new Project({
    "a.h":
      "#include <stdio.h>\nvoid f(size_t n, FILE *out, int (*const each)(size_t), size_t (*rows)[3], void (*(*find)(int))(char));",
    "r.mjs": `export default ({ declarations: [f] }, { helpers }) =>
      [{ path: "f", content: f.parameters.map((each) => helpers.headerSpelling(each.type, each.name)).join("; ") }];`,
    "fails.sh": "#!/bin/sh\necho no $1 >&2; exit 3",
    "chatty.py": "print('hello')",
  });
  await project.sh("chmod +x fails.sh; bindline generate a.h --target ./r.mjs -o out");
  expect(project.read("out/f")).toBe(
    "size_t n; FILE *out; int (*const each)(size_t); size_t (*rows)[3]; void (*(*find)(int))(char)",
  );
  expect((await project.try("bindline generate a.h --target ./fails.sh -o out")).stderr).toMatch(/failed\s+no a/);
  expect((await project.try("bindline generate a.h --target ./chatty.py -o out")).stderr).toContain("a list of");
});

test("the example program gives cffi all of zlib", async () => {
  const project = new Project();
  await project.sh(`bindline generate zlib.h -x c --target '${ROOT}/pipelines/examples/renderer/cdef.py' -o out`);
  const code = `import cffi
ffi = cffi.FFI(); ffi.cdef(open("out/zlib.cdef").read()); z = ffi.dlopen("z")
print(z.crc32(0, b"hello", 5), z.Z_FINISH, ffi.sizeof("z_stream"))`;
  expect(await project.python(code)).toBe("907060870 4 112");
});

describe.each([
  ["setuptools", "setuptools.build_meta", "setup.py", ""],
  ["meson-python", "mesonpy", "meson.build", "MYPYPATH=../src"],
])("the recipe for %s", (_, backend, recipe, forMypy) => {
  test("makes a wheel with stubs, and an editable install whose stubs are found", async () => {
    const text = (name: string) => examplesIn("docs/build-systems.md").find(({ file }) => file === name)?.text ?? "";
    const project = new Project({
      [recipe]: text(recipe),
      "bindings.yml": `${text("bindings.yml")}Compiler Flags: -O0`,
      "pyproject.toml": `[build-system]\nrequires = []\nbuild-backend = "${backend}"\n[project]\nname = "demo"\nversion = "1"`,
      "demo.hpp": "inline int one() { return 1; }",
      "src/demo/__init__.py": "from ._core import one as one",
      "src/demo/py.typed": "",
      "use/use.py": "import demo\nreveal_type(demo.one())",
    });
    const pip = "v/bin/python -m pip -q --disable-pip-version-check";
    const { stdout } = await project.sh(`python -m venv --without-pip v
      { python -c 'import site; print(*site.getsitepackages())'; echo '${ROOT}/pipelines/python'; } >"$(echo v/lib/*/site-packages)/tools.pth"
      ${pip} wheel --no-build-isolation --no-deps -w made .; python -m zipfile -l made/*.whl
      ${pip} install --no-build-isolation --no-deps -e .
      cd use; ../v/bin/python -c 'import demo; print("gives", demo.one())'
      ${forMypy} mypy --python-executable ../v/bin/python use.py`);
    expect(stdout).toMatch(/demo\/_core\.cpython.*\.so/);
    expect(stdout).toContain("demo/_core.pyi");
    expect(stdout).toMatch(/gives 1\n.*Revealed type is "(builtins\.)?int"/);
  });
});
