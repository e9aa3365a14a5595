import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { COPY_FOR_WINDOWS, COPY_PYTHON_HEADERS, ZIG } from "../support/cross.js";
import { inTests, Project } from "../support/run.js";

const project = new Project({
  "fixed.hpp": `#include <cstdint>
    #include <cstdio>
    #include <map>
    #include <string>
    #include <vector>
    std::uint64_t twice(std::int64_t value) noexcept;
    struct Clock { std::int64_t now() const; };
    typedef uint64_t Id;
    struct Sink { virtual ~Sink(); virtual void put(Id id, const std::int64_t *at, std::size_t count) = 0; std::vector<Id> seen; };
    void fill(std::vector<Id> &ids); void fill(uint64_t &out);
    uint64_t sum(const uint64_t *values, std::size_t count);
    int visit_ids(int (*visit)(uint64_t id, void *user), void *user);
    template <class T> struct Counted { virtual ~Counted(); virtual T count() const; };
    template <class T> struct Row : Counted<T> {
        struct Cursor { T *at; };
        using value_type = T;
        T items[2];
        std::vector<T> more;
        Cursor first();
        value_type last() const;
        void add(const T &item, std::size_t times);
    };
    template <class T> T total(const Row<T> &row) { return row.items[0]; }
    Row<std::int64_t> signed_row(); void take(Row<std::int64_t> &row, int); void take(Row<Id> &row, int);
    struct Named : Counted<Id>, Sink { std::string name; std::map<int, Id> ids; int age; };
    template <class T> struct Listed { T &held(); void hold(T *); };
    struct Outer { struct { int x; } inner; };
    int print_to(FILE *file, const char *format, ...);
    int each(int (*visit)(const double *values, int count), void *user);`,
  "all.hpp": `#include "${inTests("bindings/classes.hpp")}"
    #include "${inTests("cxx/standard.hpp")}"
    #include "fixed.hpp"
    template <class Key, class Size = std::size_t> class Table {
        using Raw = unsigned long;
        using Keys = std::vector<Key>;
      public:
        void find(Key &key, Size &at, Raw &raw, Keys &keys);
        void skip(unsigned long &count, std::map<Key, unsigned long> &seen);
    };
    Table<uint64_t> table(); Table<uint64_t *, unsigned long> raw_table();
    template <class T> void count(const Row<T> &, unsigned long &found) { found = 2; }`,
  "varying.hpp": "long twice(long value);",
});

beforeAll(async () => {
  await project.sh(`bindline generate all.hpp --files '**/test/**' --files '*.hpp' --instantiate 'Listed<uint64_t>' --std c++23 --split 1 -o out
    bindline generate fixed.hpp --instantiate 'Listed<uint64_t>' --target numba -o out
    bindline generate varying.hpp --target numba -o out
    bindline generate '${inTests("c/not-cxx.h")}' -o out
    ${COPY_PYTHON_HEADERS}; ${COPY_FOR_WINDOWS}`);
});

test("only the portability header and the runtime's platform folder have compiler extensions", () => {
  const code = Object.entries(project.tree("out")).filter(([name]) => /\.(c|[chi]pp)$/.test(name));
  const extension =
    /__attribute__|__builtin_\w+\(|__typeof__|__extension__|\basm\b|__asm__|#pragma (GCC|clang)|_Pragma|<pthread|<unwind/;
  expect(code.filter(([, text]) => extension.test(text)).map(([name]) => name)).toEqual([
    "bindline/portability.hpp",
    "bindline/src/platform/posix.ipp",
  ]);
});

// `uint64_t` is an `unsigned long` where they were generated, and on the first two it is not.
test.each([
  ["aarch64-macos", "cffaedfe0c000001"],
  ["x86_64-windows-gnu", "6486"],
  ["aarch64-linux-gnu", "7f454c46.{28}b700"],
])("the sources compile for %s", async (target, start) => {
  await project.sh(`${ZIG} -target ${target} -std=c++23 -I ${target.includes("windows") ? "windows" : "python"}-headers \\
    $(python -m pybind11 --includes) -iquote . -c out/all.cpp -o all.o
    ${ZIG} -target ${target} -std=c++17 -iquote . -c out/fixed_shims.cpp -o shims.o`);
  expect(readFileSync(project.path("all.o")).toString("hex", 0, 20)).toMatch(new RegExp(`^${start}`));
});

test("shims do not compile where a type has another size than Numba was told", async () => {
  await expect(
    project.sh(`${ZIG} -target x86_64-windows-gnu -std=c++17 -iquote . -c out/varying_shims.cpp -o shims.o`),
  ).rejects.toThrow("'sizeof(long) == 8': generate the bindings again");
});
