import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inTests, Project, sanitizerEnvironment, TARGETS } from "../support/run.js";

const here = (name: string) => inTests("c", name);

describe.each(TARGETS)("with %s", (target) => {
  test("C's idioms hold at their edges, under AddressSanitizer", async () => {
    const project = new Project().for(target);
    await project.buildSanitized(`'${here("idioms.h")}' -c '${here("idioms.yml")}' --module m`);
    expect(await project.pytest(here("test_idioms.py"), await sanitizerEnvironment())).toMatch(/^\d+ passed in/);
  });

  test("what a header means is read from its attributes, comments and names, under AddressSanitizer", async () => {
    const project = new Project().for(target);
    await project.buildSanitized(`'${here("meaning.h")}' -c '${here("meaning.yml")}' --module m`);
    expect(await project.pytest(here("test_meaning.py"), await sanitizerEnvironment())).toMatch(/^\d+ passed in/);
    await project.checkStubs("m", await sanitizerEnvironment());
  });
});

test("a header that is C and no C++ binds with no flag", async () => {
  const project = new Project({
    "a.h": readFileSync(here("not-cxx.h")),
    "a.c":
      '#include "a.h"\nint template = 4;\nint delete(struct item *this, int count, const double values[static count]) { return this->class + values[count - 1]; }',
  });
  await project.sh("gcc -fPIC -c a.c");
  await project.build("a.h --module m -l ./a.o");
  const code = `import m
item = m.item_new(3); item.new = 5; item.pairs[1].b = 6
print(item.class_, item.kind.name, item.new, item.pairs[1].b, m.delete(item, 2, [1, 2]), m.template, m.item_class(item))
print(m.wire_value(m.wire(value=9)), m.holder(this=item).this.new, m.SCALE, m.TINY)`;
  expect(await project.python(code)).toBe("3 private 5 6 5 4 4\n9 5 1.7976931348623157e+308 5e-324");
  await project.checkStubs();
});

test("C's atomics, counted members and functions that a typedef declares", async () => {
  const project = new Project({
    "a.h": `#include <stdatomic.h>
#include <sys/time.h>
struct job { _Atomic _Bool cancelled; atomic_int progress; int steps; };
static inline void advance(struct job *job) { if (!job->cancelled) atomic_fetch_add(&job->progress, job->steps); }
static inline void bump(atomic_long *total) { ++*total; }
struct row { int used; int spare; int cells[] __attribute__((counted_by(used))); };
struct row *row_get(void);
typedef long timer(const struct timeval *time, int scale);
timer seconds;
#define JOB_OF(steps) {0, 0, steps}
#define TWO(x) (x) + 1, 2.5`,
    "a.c": `#include "a.h"
#include <stdlib.h>
long seconds(const struct timeval *time, int scale) { return time->tv_sec * scale; }
struct row *row_get(void) { struct row *one = calloc(1, 32); one->used = 2; one->cells[1] = 7; return one; }`,
  });
  await project.sh("gcc -fPIC -w -c a.c");
  await project.build("a.h -x c --module m -l ./a.o");
  const code = `import copy, m
job = m.JOB_OF(2); m.advance(job); job.cancelled = True; m.advance(job)
print(copy.copy(job).progress, job.cancelled, m.bump(4), list(m.row_get().cells), m.seconds(m.timeval(3, 0), scale=2), *m.TWO(1))`;
  expect(await project.python(code)).toBe("2 True 5 [0, 7] 6 2 2.5");
});

test("a missing symbol that is named like Python's own costs only itself", async () => {
  const project = new Project({ "a.h": 'extern "C" { int PyFrob_new(); int Py_IsInitialized(); }' });
  await project.build("a.h --module m");
  expect(await project.python("import m; print(m.Py_IsInitialized(), hasattr(m, 'PyFrob_new'))")).toBe("1 False");
});

test("the malloc attribute names the function that frees", async () => {
  const project = new Project({
    "a.h":
      "void drop(void *);\nvoid *make(void) __attribute__((malloc(drop)));\nvoid *other(void) __attribute__((malloc));",
  });
  const why = async (name: string) =>
    (await project.sh(`bindline dump a.h | bindline normalize | bindline inspect --why ${name}`)).stdout;
  expect(await why("make")).toContain("has a result that drop frees: malloc(drop) [attribute]");
  expect(await why("other")).not.toContain("frees");
});

test("an umbrella keeps its own folder, and the summary says what was left out", async () => {
  const project = new Project({
    "root/x.h": "#include <x/core.h>\n#include <stdio.h>",
    "root/x/core.h": "int one(void); int two(void);",
    "root/y.h": "#include <parts/api.h>",
    "root/parts/api.h": "int three(void);",
  });
  const generate = async (name: string) =>
    (await project.sh(`CPLUS_INCLUDE_PATH=$PWD/root bindline generate ${name} -o out`)).stderr;
  expect(await generate("x.h")).toBe("bindline: x: 2 bound, 0 skipped\nbindline: x: 2 headers kept\n");
  expect(await generate("y.h")).toMatch(
    /1 header kept; included and not kept: parts\/api\.h\n.*warning: .*try --files 'parts\/\*'/,
  );
  expect(await generate("y.h --files 'parts/*'")).toContain("1 bound");
});

test("a header that is named like a folder of the system's does not keep that", async () => {
  const project = new Project({
    "net.h": "#include <net/if.h>\n#include <string>\nint one();",
    "ext.hpp": "#include <string>\nint one();",
  });
  for (const name of ["net.h", "ext.hpp"])
    expect((await project.sh(`bindline generate ${name} -o ${name}.out`)).stderr).toMatch(/: 1 bound, 0 skipped\n$/);
});

test("a header in a shared folder keeps those beside it that it includes in quotes", async () => {
  const project = new Project({
    "root/picture.h": '#include "tags.h"\n#include <other.h>\nint open_picture(void);',
    "root/tags.h": "#define TAG_WIDTH 256",
    "root/other.h": "int other(void);",
  });
  expect((await project.sh("CPLUS_INCLUDE_PATH=$PWD/root bindline generate picture.h -o out")).stderr).toContain(
    "2 bound, 0 skipped\nbindline: picture: 2 headers kept; included and not kept: other.h\n",
  );
});

test.each([
  ["{match: make, freed_by: dorp}", /c\.yml:1.*"dorp" is no function that takes one pointer.*"drop"/],
  ["{match: list::items, counted_by: lenght}", /c\.yml:1.*no integer "lenght".*"length"/],
])("the rule %s is an error", async (rule, message) => {
  const project = new Project({
    "a.h": "void drop(void *); void *make(void); struct list { int *items; int length; };",
    "c.yml": `Declarations: [${rule}]`,
  });
  expect(await project.try("bindline generate a.h -c c.yml -o out")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});

test("a header gets the standard headers that it takes for granted", async () => {
  const project = new Project({ "a.h": "static inline uint8_t low(mode_t mode, FILE *unused) { return mode; }" });
  await project.build("a.h --module m");
  expect(await project.python("import m; print(m.low(258, None))")).toBe("2");
});

test('a C library whose header lacks extern "C" is linked as C, and a C++ header never to libc', async () => {
  const project = new Project({
    "a.h": "int twice(int x); int thrice(int x); int absent(void);",
    "a.c": "int twice(int x) { return 2 * x; } int thrice(int x) { return 3 * x; }",
    "b.h": "struct Dice; int rand(Dice *dice);",
  });
  await project.sh("gcc -fPIC -c a.c");
  await project.build("a.h -l ./a.o");
  await project.build("b.h -l ./a.o");
  const code = "import a, b; print(a.twice(2), hasattr(a, 'absent'), hasattr(b, 'rand'))";
  expect(await project.python(code)).toBe("4 False False");
});
