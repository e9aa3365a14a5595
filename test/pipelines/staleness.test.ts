import { expect, test } from "vitest";
import { Project } from "../support/run.js";

const probing = (lines: string) => `${lines}\nconstexpr int v = 2;\n#else\nconstexpr int v = 1;\n#endif\n`;
const pc = (requires: string, flags: string) =>
  `Name: n\nDescription: d\nVersion: 1\nRequires: ${requires}\nCflags: ${flags}\n`;
const FILES = {
  "src/quoted.hpp": probing('#if __has_include \\\n ( "opt/o.h" )'),
  "src/wrapped.hpp": probing('#define HAS(x) __has_include(x)\n#if HAS("opt/o.h")'),
  "src/defined.hpp": "constexpr int v = V;",
  "src/opt/.keep": "",
  "early/.keep": "",
  "late/top.pc": pc("dep >= 1", ""),
  "late/dep.pc": pc("", "-DV=1"),
  "late/flags.rsp": "-DV=1",
};

test.each([
  ["a file that __has_include asks for", "src/quoted.hpp", "touch src/opt/o.h"],
  ["a file that a macro asks for", "src/wrapped.hpp", "touch src/opt/o.h"],
  ["an edit of a required package", "src/defined.hpp --pkg-config top", "sed -i s/V=1/V=2/ late/dep.pc"],
  ["a package that hides another", "src/defined.hpp --pkg-config top", "sed s/V=1/V=2/ late/dep.pc > early/dep.pc"],
  ["an edit of a response file", "src/defined.hpp -- @late/flags.rsp", "echo -DV=2 > late/flags.rsp"],
])("%s is seen by a repeated command", async (_, words, change) => {
  const project = new Project(FILES, { PKG_CONFIG_PATH: "early:late" });
  const generate = `bindline generate --module m --target pyi -o out ${words}; tail -1 out/m.pyi`;
  const { stdout } = await project.sh(`mkdir out; sleep 0.1; ${generate}; ${change}; ${generate}`);
  expect(stdout).toBe("v: Final[int] = 1\nv: Final[int] = 2\n");
});

test("Make goes on after an included header is deleted", async () => {
  const project = new Project({
    "a.hpp": '#include "x: y/b.h"',
    "x: y/b.h": "int old();",
    Makefile: "out/a.cpp: a.hpp\n\tbindline generate a.hpp -o out --depfile a.d\n-include a.d\n",
  });
  await project.sh("make; rm -r x*; echo 'int fresh();' > a.hpp; make; bindline build a.hpp -o out --check");
  expect(project.read("out/a.pyi")).toContain("fresh");
  expect((await project.try("echo 'int more();' >> a.hpp; bindline build a.hpp -o out --check")).stderr).toContain(
    "out of date",
  );
});

test("the stubs of a failed build do not import, and an IR builds from another folder", async () => {
  const project = new Project({ "src/a.hpp": "namespace n { inline int f() { return 1; } }" });
  await project.sh(`bindline dump src/a.hpp | bindline normalize -o src/ir.json
    cd src; bindline render pybind11 ir.json -o ../out; bindline render pyi ir.json -o ../out`);
  expect((await project.try("bindline compile out -- -fno-such-flag")).status).toBe(1);
  await expect(project.python("import a")).rejects.toThrow("the build of a did not finish");
  await project.sh("bindline compile out -- -O0; test ! -e out/a.py");
  expect(await project.python("import a; print(a.n.f())")).toBe("1");
});

test("a header gets the flags of a unit that includes it", async () => {
  const project = new Project({
    "inc/api.hpp": "constexpr int v = V + FORCED;",
    "pch.hxx": "#define FORCED 10",
    "a.cpp": "int other();",
    "b.cpp": "#include <api.hpp>\nint helper();",
  });
  const precompiled = "-Xclang -include-pch -Xclang pch.hxx.pch -Xclang -include -Xclang pch.hxx";
  const unit = (file: string, flags: string) => ({
    directory: project.folder,
    file,
    command: `c++ ${flags} -c ${file}`,
  });
  project.write({ "db.json": JSON.stringify([unit("a.cpp", "-DV=1"), unit("b.cpp", `-DV=2 -Iinc ${precompiled}`)]) });
  await project.sh("bindline dump inc/api.hpp --compile-commands db.json | bindline normalize -o ir.json");
  expect(project.json("ir.json")).toMatchObject({
    declarations: [{ value: 12 }],
    provenance: { headers: [{ include: "api.hpp" }] },
  });
});

test("a slip in an edited IR is reported with its line, or with the name that was meant", async () => {
  const project = new Project({ "a.hpp": "struct P {}; void f(P &owner, P &part);" });
  await project.sh("bindline dump a.hpp | bindline normalize -o ir.json");
  const ir = project.json("ir.json");
  ir.declarations[1].binding = { keepAlive: [{ nurse: "ownr", patient: "part" }] };
  project.write({
    "named.json": JSON.stringify(ir),
    "comma.json": `{"a": [${"1,\n".repeat(50000)} 1\n 2],\n\n"b": 1}`,
  });
  for (const command of ["validate", "render pyi -o out"])
    expect((await project.try(`bindline ${command} named.json`)).stderr).toContain(
      'has no "ownr" for its keepAlive; did you mean "owner"?',
    );
  expect((await project.try("bindline validate comma.json")).stderr).toMatch(
    /^comma.json:50002: error: the JSON is malformed/,
  );
});

test.each([
  ["CMake with gcc", "ccache c++ -Winvalid-pch -include pch/pch.hpp"],
  ["CMake with clang", "clang++ -Xclang -include-pch -Xclang pch/pch.hpp.pch -Xclang -include -Xclang pch/pch.hpp"],
  [
    "Meson",
    "/usr/bin/sccache c++ -Ilib.p -fdiagnostics-color=always -fpch-preprocess -include pch.hpp -MD -MQ a.o -MF a.d",
  ],
])("a precompiled header is read as text from the database of %s", async (_, command) => {
  const project = new Project({
    "pch/pch.hpp": "#pragma once\nusing Count = long;",
    "pch/pch.hpp.pch": "another compiler's",
    "pch/pch.hpp.gch": "another compiler's",
    "lib.p/pch.hpp.gch": "another compiler's",
    "api/a.hpp": "Count count();",
    "a.cpp": '#include "api/a.hpp"',
  });
  const entries = [
    { file: "pch/pch.hpp", command: "c++ -c pch/pch.hpp -o lib.p/pch.hpp.gch" },
    // As Bear writes it.
    { file: "a.cpp", arguments: `${command} -o a.o -c a.cpp`.split(" ") },
  ];
  project.write({ "db.json": JSON.stringify(entries.map((entry) => ({ ...entry, directory: project.folder }))) });
  await project.sh("bindline generate api/a.hpp --compile-commands db.json -o out");
  expect(project.read("out/a.cpp")).toContain("<::Count ()>");
  expect(project.read("out/a.pyi")).toContain("def count() -> int");
  expect(project.read("out/a_bindings.hpp")).not.toContain(".cpp");
});

test("an edited constant has the edited value, and any other is named", async () => {
  const project = new Project({ "a.hpp": "constexpr int kept = 1, edited = 2;\nenum E { a = 3, b = 4 };" });
  await project.sh(`bindline dump a.hpp | bindline normalize |
    jq '.declarations[1].value = 20 | .declarations[2].enumerators[1].value = 40' | bindline render pybind11 -o out`);
  for (const text of ["integer_of(::kept)", "integer_of(20)", '{"a", ::a}', '{"b", 40}'])
    expect(project.read("out/a.cpp")).toContain(text);
});
