import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { generateCode } from "../../dist/pipelines/index.js";
import { NEWEST } from "../support/clangs.js";
import { inTests, Project, sanitizerEnvironment, TARGETS } from "../support/run.js";

const here = (name: string) => inTests("shaping", name);

/** Only the config's own C++ differs between the libraries. */
function shapedConfig(target: string) {
  const config = readFileSync(here("shaped.yml"), "utf8").replace("shaped.hpp", here("shaped.hpp"));
  if (target === "pybind11") return config;
  return config
    .replace(
      'm.def("twice", &twice, py::arg("n"))',
      'bindline::Scope(m, "").def("twice", &twice, {bindline::arg("n")})',
    )
    .replace('cls.def("greet", [](', 'scope.def("greet", +[](');
}

describe.each(TARGETS)("with %s", (target) => {
  test("the config shapes the module and its stub", async () => {
    const project = new Project({ "c.yml": shapedConfig(target) }).for(target);
    const { stderr } = await project.build("-c c.yml", target === "pybind11" ? "-O0 -Wall -Wextra -Werror" : "-O0");
    expect(stderr).not.toContain("warning");
    expect(await project.pytest(here("test_shaped.py"))).toMatch(/^18 passed/);
    await project.checkStubs("shaped");
  });

  test("OpenCV types cross as arrays and tuples, under AddressSanitizer", async () => {
    const project = new Project().for(target);
    await project.buildSanitized(`-c '${here("images.yml")}'`);
    expect(await project.pytest(here("test_images.py"), await sanitizerEnvironment())).toMatch(/^31 passed/);
  });
});

test("generateCode gives a binding, a stub and glue that build, here in snake case", async () => {
  const source = `enum MyColor { MyColor_DarkRed, MyColor_Blue };
    struct HTTPServer { int maxSize = 2; int GetURLCount(int firstIndex) const { return firstIndex; } };
    inline void flipFlag(bool &theFlag) { theFlag = !theFlag; }`;
  const config = { "Module Name": "m", Naming: "snake_case", Declarations: [{ match: "flipFlag", boxed: true }] };
  const code = await generateCode(source, { config });
  expect(code.binding).toContain('"flip_flag"');
  expect(code.stub).toContain("def flip_flag(the_flag: BoxedBool) -> None");
  expect(code.glue).toContain("BoxedBool");
  const project = new Project(Object.fromEntries(code.files.map(({ path, content }) => [`out/${path}`, content])));
  await project.sh(
    `cd out && ${NEWEST.path} --driver-mode=g++ -std=c++17 -shared -fPIC -fvisibility=hidden -I. $(python -m pybind11 --includes) m.cpp -o m.so`,
  );
  const called =
    "import m; s = m.HTTPServer(); print(s.max_size, s.get_url_count(first_index=3), m.MyColor.dark_red.value)";
  expect(await project.python(called)).toBe("2 3 0");
  expect((await generateCode("inline int f() { return 1; }")).glue).toBe("");
});

const HEADER = `template <class T> struct Box { typename T::type item; };
struct Dial { int level() const; };
void scale(int factor, int *result);
void doIt(); void do_it();`;

test.each([
  ["Declarations:\n  - match: Dial\n    properties: [{name: x, getter: levle}]", /c\.yml:3.*error.*levle.*level/],
  ["Declarations:\n  - match: scale\n    intents: {factor: out_return}", /c\.yml:3.*error.*factor.*only "in" is valid/],
  ["Declarations:\n  - match: scale\n    intents: {reslt: out_return}", /c\.yml:3.*error.*reslt.*result/],
  ["Declarations:\n  - match: Dial\n    method_sets: [sizd]\nMethod Sets: {sized: []}", /c\.yml:3.*error.*sizd.*sized/],
  ["Instantiate:\n  - Box<int>", /c\.yml:2.*error.*Box<int>/],
  ["Instantiate:\n  - Bax<int>", /c\.yml:2.*error.*Bax<int>.*Box/s],
  ["Naming: snake_case", /error.*(doIt.*do_it|do_it.*doIt)/],
])("a rule that cannot apply is an error: %s", async (config, message) => {
  const { status, stderr } = await new Project({ "a.hpp": HEADER, "c.yml": config }).try(
    "bindline generate a.hpp -c c.yml -o out",
  );
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
});

test("an unknown key and a rule that matches nothing get a warning with the nearest spelling", async () => {
  const project = new Project({ "a.hpp": HEADER, "c.yml": "Modul Name: x\nDeclarations:\n  - {match: scal, name: y}" });
  const { stderr } = await project.sh("bindline generate a.hpp -c c.yml -o out");
  expect(stderr).toMatch(/c\.yml:1.*warning.*Module Name/);
  expect(stderr).toMatch(/c\.yml:3.*warning.*scale/);
});
