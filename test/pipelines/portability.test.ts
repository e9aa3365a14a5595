import { beforeAll, expect, test } from "vitest";
import { COPY_PYTHON_HEADERS, ZIG } from "../support/cross.js";
import { inTests, Project } from "../support/run.js";

const project = new Project({
  "all.hpp": `#include "${inTests("bindings/classes.hpp")}"
    #include "${inTests("cxx/standard.hpp")}"
    #include <cstdint>
    #include <cstdio>
    std::uint64_t twice(std::int64_t value) noexcept;
    struct Clock { std::int64_t now() const; };
    struct Outer { struct { int x; } inner; };
    int print_to(FILE *file, const char *format, ...);
    int each(int (*visit)(const double *values, int count), void *user);`,
});

beforeAll(async () => {
  await project.sh(`bindline generate all.hpp --files '**/test/**' --files all.hpp --std c++23 --split 1 --target pybind11 --target numba -o out
    bindline generate '${inTests("c/not-cxx.h")}' -o out`);
});

test("only the portability header and the runtime's platform folder have compiler extensions", () => {
  const code = Object.entries(project.tree("out")).filter(([name]) => /\.(c|[chi]pp)$/.test(name));
  const extension =
    /__attribute__|__builtin_\w+\(|__typeof__|__extension__|\basm\b|__asm__|#pragma (GCC|clang)|_Pragma|<pthread|<unwind/;
  expect(code.filter(([, text]) => extension.test(text)).map(([name]) => name)).toEqual([
    "bindline/portability.hpp",
    "bindline/src/platform/escapes.ipp",
    "bindline/src/platform/system.ipp",
  ]);
});

test("the sources compile for macOS on arm64", async () => {
  await project.sh(`${COPY_PYTHON_HEADERS}
    ${ZIG} -target aarch64-macos -std=c++23 -I python-headers $(python -m pybind11 --includes) -iquote . -c out/all.cpp -o all.o`);
  // Mach-O's magic number, and then arm64's.
  expect((await project.sh("od -An -tx4 -N8 all.o")).stdout.trim()).toBe("feedfacf 0100000c");
});
