import { expect, test } from "vitest";
import { Project } from "../support/run.js";

async function read(project: Project, words: string) {
  const { stderr } = await project.sh(`bindline dump ${words} | bindline normalize -o ir.json`);
  const flat = (list) => list.flatMap((each) => (each.kind === "namespace" ? flat(each.members) : each.name));
  return { names: flat(project.json("ir.json").declarations), stderr };
}

test("an umbrella header keeps the umbrellas that it includes, and not those that its parts do", async () => {
  const project = new Project({
    "lib/draw.hpp": '#include "base.hpp"\n#include "draw/line.hpp"\n#include "version.hpp"',
    "lib/draw/line.hpp": '#include "../net.hpp"\nint line();',
    "lib/base.hpp": '#include "base/image.hpp"\nint base();',
    "lib/base/image.hpp": "int image();",
    "lib/net.hpp": '#include "net/socket.hpp"',
    "lib/net/socket.hpp": "int open_socket();",
    "lib/version.hpp": "int version();",
  });
  expect((await read(project, "lib/draw.hpp")).names).toEqual(["image", "base", "line", "version"]);
});

test("past a limit, the parts of a collection that an entry only draws on are not kept", async () => {
  const parts = Array.from({ length: 10 }, (_, n) => [
    [`all/part${n}.hpp`, `#include "part${n}/inner.hpp"`],
    [`all/part${n}/inner.hpp`, `int inner${n}();`],
  ]);
  const project = new Project({
    ...Object.fromEntries(parts.flat()),
    "all/own.hpp": '#include "part1.hpp"\n#include "part2/inner.hpp"\nint own();',
    "c.yml": "Max Eager Headers: 3",
  });
  expect((await read(project, "all/own.hpp")).names).toEqual(["inner1", "inner2", "own"]);
  expect((await read(project, "all/own.hpp -c c.yml")).names).toEqual(["inner1", "own"]);
});

const SIBLINGS = {
  "include/geo_io/reader.hpp": `#include <geo_core/point.hpp>
#include <geo_core/unused.hpp>
#include <other/log.hpp>
namespace geo { inline Point read(other::Log * = nullptr) { return {}; } }`,
  "include/geo_core/point.hpp": "#include <geo_units/metre.hpp>\nnamespace geo { struct Point { Metre x; }; }",
  "include/geo_core/unused.hpp": "namespace geo { struct Unused {}; }",
  "include/geo_units/metre.hpp": `namespace geo {
enum Special { unknown, endless };
struct Metre { Metre(long given = 3) : n(given) {} long n; };
struct Way { explicit Way(Metre m) : n(m.n) {} Way(Special s) : n(-s) {} Way(const Way &w) : n(w.n) {} long n; };
struct Mark { Mark(Special s) : n(s) {} Mark(const Mark &m) : n(m.n) {} long n; };
inline long sum(Way way, Mark mark, Special special) { return way.n + mark.n + special; }
}`,
  "include/other/log.hpp": "namespace other { struct Log { virtual ~Log(); }; }",
};

test("the library's types that the API uses are bound, and a note says so", async () => {
  const project = new Project(SIBLINGS);
  const { stderr } = await project.build("geo_io/reader.hpp -I include --module geo");
  expect(stderr).toContain("geo_core/point.hpp (for geo::Point), geo_units/metre.hpp (for geo::Metre)");
  // `Log` is of another library, which is not linked.
  expect(await project.python("import geo; print(geo.read().x.n, hasattr(geo, 'Unused'))")).toBe("3 False");
  // Such an enum takes an integer too, but only where nothing else does.
  expect(await project.python("from geo import *; print(Way(1).n, Way(endless).n, sum(30, 1, 1))")).toBe("1 -1 32");
});

test("another library's class is bound where the API needs an object of it, and brings no further headers", async () => {
  const project = new Project({
    "include/xml/node.hpp": `#include <text/string.hpp>
namespace xml { inline text::String longer(const text::String &name) { return name.size + 1; } }`,
    "include/text/string.hpp": `#include <text/locale.hpp>
namespace text { struct String { String(int n) : size(n) {} int size; Locale locale() const { return {}; } }; }`,
    "include/text/locale.hpp": "namespace text { struct Locale {}; }",
  });
  expect((await project.build("xml/node.hpp -I include --module m")).stderr).toContain(
    "their types: text/string.hpp (for text::String);",
  );
  expect(await project.python("import m; print(m.xml.longer(2).size)")).toBe("3");
});

test("of Boost, only the headers of the entry's own part are added", async () => {
  const project = new Project({
    "boost/include/boost/clock/day/day.hpp": `#include <boost/clock/count.hpp>
#include <boost/tools/tool.hpp>
namespace boost { Count day(Tool); }`,
    "boost/include/boost/clock/count.hpp": "namespace boost { struct Count {}; }",
    "boost/include/boost/tools/tool.hpp": "namespace boost { struct Tool {}; }",
  });
  expect((await read(project, "boost/clock/day/day.hpp -I boost/include")).names).toEqual(["Count", "day"]);
});

test("a time that the API passes by value has its fields", async () => {
  const project = new Project({ "a.hpp": "#include <ctime>\ninline int year(std::tm time) { return time.tm_year; }" });
  await project.build("a.hpp");
  expect(await project.python("import a; print(a.year(a.tm(tm_year=99)))")).toBe("99");
});

test("a file list is not added to", async () => {
  const { names } = await read(new Project(SIBLINGS), "geo_io/reader.hpp -I include --files '*/reader.hpp'");
  expect(names).toEqual(["read"]);
});

test("entry headers are one unit, unless they cannot stand together", async () => {
  const project = new Project({
    "a.hpp": "struct S { int a; };",
    "b.hpp": "int b();",
    "c.hpp": "struct S { int a; };",
  });
  await project.sh("bindline dump a.hpp b.hpp -o ab.json; bindline dump a.hpp c.hpp -o ac.json");
  expect(["ab.json", "ac.json"].map((name) => project.json(name).units.length)).toEqual([1, 2]);
});

test("headers are read in the given order where one needs what another includes", async () => {
  const project = new Project({
    "z.hpp": "#include <vector>\ninline int z() { return 1; }",
    "a.hpp": "inline int size(std::vector<int> all) { return all.size(); }",
  });
  await project.build("z.hpp a.hpp --module m");
  expect(await project.python("import m; print(m.size([4, 5]))")).toBe("2");
});

test("an error in a template member that nobody calls is a warning", async () => {
  const project = new Project({
    "a.hpp": `template <class T> struct Slice { const int n = 0; void clear() { int *p = 1.5; } };
inline int one() { return 1; }`,
  });
  expect((await project.build("a.hpp")).stderr).toMatch(/a.hpp:1:.*lies in a template/);
  expect(await project.python("import a; print(a.one())")).toBe("1");
});

test("a recursion that does not end costs only the members that start it", async () => {
  const project = new Project({
    "a.hpp": `template <int N> void down() { static_assert(N > 0); down<N - 1>(); }
template <class T> struct Loop { void a() { down<sizeof(T)>(); } void b() { down<-5000 * int(sizeof(T))>(); } void c() {} };
Loop<int> make();`,
  });
  await project.sh("bindline generate a.hpp -o out");
  const { skipped } = project.json("out/a.report.json");
  expect(skipped.map(({ name }) => name)).toEqual(["down", "Loop<int>::a()", "Loop<int>::b()"]);
});

test("a hint says what kind of thing a name is, and does not repeat it", async () => {
  const project = new Project({ "a.hpp": "struct Visit {};", "a.yml": "Exclude: {Function: [Visit]}" });
  const { stderr } = await project.try("bindline generate a.hpp -c a.yml -o out");
  expect(stderr).toMatch(/"Visit".* a (class|struct)/);
  expect(stderr).not.toContain('did you mean "Visit"');
});
