// An incremental build equals a clean one, over seeded random edits.
import { expect, test } from "vitest";
import { Project } from "../support/run.js";

const EDITS = Number(process.env.TEST_EDITS ?? 4);
const SEED = Number(process.env.TEST_SEED ?? 1);

/** Park and Miller's generator. It gives a whole number below the limit. */
function generator(seed: number): (limit: number) => number {
  let state = seed * 7919;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

/** Each number reaches `total` in another way, and most through code that no binding names. */
const files = ([macro, inner, begin, field, hidden, extra, lines]: number[]) => ({
  "base.hpp": `#define FACTOR ${macro}\nnamespace detail { constexpr int inner() { return ${inner}; } }`,
  "a.hpp": `#include "base.hpp"${"\n// a comment".repeat(lines)}
    inline int line(int at = __builtin_LINE()) { return at; }
    inline int total() {
      struct Row { int all[2] = {${field}, 1}; const int *begin() const { return all + ${begin % 2}; } const int *end() const { return all + 2; } };
      int sum = [] { return ${hidden}; }();
      for (int each : Row()) sum += each;
      return sum * FACTOR + detail::inner() + line();
    }
    ${Array.from({ length: 8 + extra }, (_, n) => `inline int f${n}() { return total() + ${n}; }`).join("\n")}`,
});

function total([macro, inner, begin, field, hidden, , lines]: number[]): number {
  return (hidden + 1 + (begin % 2 === 0 ? field : 0)) * macro + inner + 7 + lines;
}

test.each([
  ["clang", ""],
  ["g++", "--cxx g++"],
])("with %s, each edit gives the bytes and the values of a clean build", async (name, compiler) => {
  const random = generator(SEED + name.length);
  const numbers = [1, 2, 3, 4, 5, 0, 0];
  const project = new Project({ "other.hpp": "inline int other() { return 0; }" });
  const build = (cache: string, header: string, folder: string) =>
    `BINDLINE_CACHE_DIR=${cache} bindline build ${header} ${compiler} --split 2 -o ${folder} -- -O0`;
  project.write(files(numbers));
  await project.sh(`${build("runtime", "other.hpp", "other")}; cp -a runtime kept; ${build("kept", "a.hpp", "out")}`);
  for (let edit = 0; edit < EDITS; edit += 1) {
    const at = random(numbers.length);
    numbers[at] = (numbers[at] + 1 + 2 * random(4)) % 10;
    project.write(files(numbers));
    await project.sh(`${build("kept", "a.hpp", "out")}
      rm -rf fresh clean; cp -a runtime fresh; ${build("fresh", "a.hpp", "clean")}
      cmp out/a.*.so clean/a.*.so`);
    const last = 7 + numbers[5];
    expect(await project.python(`import a; print(a.f0(), a.f${last}())`), `seed ${SEED}, edit ${edit}`).toBe(
      `${total(numbers)} ${total(numbers) + last}`,
    );
  }
});
