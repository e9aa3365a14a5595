import { expect, test } from "vitest";
import { WITH_CLANG } from "../support/clangs.js";
import { Project } from "../support/run.js";

const HEADER = "struct Point { int x = 4; };\ninline int x_of(const Point &point) { return point.x; }";
const CALL = "import a; print(a.x_of(a.Point()))";

test("one library's module replaces the other's", async () => {
  const project = new Project({ "a.hpp": HEADER });
  await project.sh("bindline generate a.hpp -o out");
  await project.for("nanobind").build("a.hpp");
  expect(await project.python(`${CALL}; print(type(a.Point).__module__)`)).toBe("4\nnanobind");
  expect(Object.keys(project.tree("out")).filter((name) => name.startsWith("bindline/"))).toEqual([]);
  const both = await project.try("bindline generate a.hpp --target pybind11 --target nanobind -o out");
  expect(both.stderr).toContain("would write the same files");
});

test("the stable ABI is built where Python allows, and refused elsewhere", async () => {
  const project = new Project({ "a.hpp": HEADER });
  expect((await project.try("bindline generate a.hpp --stable-abi -o out")).stderr).toContain("use --target nanobind");
  const { stderr } = await project.try("bindline build a.hpp --target nanobind --stable-abi -o out -- -O0");
  if ((await project.python("import sys; print(sys.version_info >= (3, 12))")) === "True")
    expect(await project.python(`${CALL}; print(a.__file__[-9:])`)).toBe("4\na.abi3.so");
  else expect(stderr).toContain("needs Python 3.12 or later");
});

test("a nanobind that is too old is named", async () => {
  const project = new Project({
    "a.hpp": HEADER,
    "own/include/nanobind/nanobind.h": ["MAJOR 2", "MINOR 9", "PATCH 0"]
      .map((each) => `#define NB_VERSION_${each}\n`)
      .join(""),
  });
  expect((await project.try("bindline build a.hpp --target nanobind -I own/include -o out")).stderr).toMatch(
    /is 2\.9, which is older than the tested 3\.1/,
  );
});

test("CMake builds with nanobind, with code from the config and containers that change in place", async () => {
  const project = new Project({
    "a.hpp": `#include <map>\n#include <vector>\n${HEADER}
      struct Path { std::vector<Point> points; std::map<int, double> weights; };`,
    "c.yml": `Opaque Containers: [{cxx: "std::vector<Point>", name: Points}, {cxx: "std::map<int, double>", name: Weights}]
Module Code: 'bindline::Scope(m, "").def("twice", +[](Point &point) { return 2 * point.x; });'`,
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
      project(demo CXX)
      find_package(bindline CONFIG REQUIRED)
      bindline_add_module(a HEADERS a.hpp CONFIG c.yml NANOBIND)`,
  });
  await project.sh(
    `cmake -Dbindline_DIR="$(bindline cmake-dir)" -DPython_EXECUTABLE="$(command -v python)" ${WITH_CLANG} -B out -G Ninja; ninja -C out`,
  );
  const code = `import a
path = a.Path(); path.points = [a.Point(1), a.Point(2)]; path.points.append(a.Point(3)); path.points[0].x = 7
del path.points[1]; path.weights[2] = 0.5
print([each.x for each in path.points], a.twice(path.points.pop()), len(path.points[:]), dict(path.weights.items()))`;
  expect(await project.python(code)).toBe("[7, 3] 6 1 {2: 0.5}");
});
