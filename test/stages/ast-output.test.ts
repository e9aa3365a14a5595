import { expect, test } from "vitest";
import { readAst } from "../../dist/stages/dump/ast-output.js";
import { reduceJson } from "../../dist/stages/system/json-stream.js";
import { NEWEST } from "../support/clangs.js";
import { Project } from "../support/run.js";

const SOURCE = `namespace outer { namespace inner {
template <class T> struct Box { T get() const { return T("]\\n}, é"); } enum { a, b }; };
int table[4] = {1, 2};
struct Empty {};
} int last(int x = 1) { return x ? last(x - 1) + 1 : 0; } }
void after();`;

/** Notes each object that it is given, with what its parent is known to be. */
function noting() {
  const seen: unknown[] = [];
  const reduce = (object, key, parent) => {
    seen.push([key, object.kind, object.offset, parent?.kind]);
    return object.kind === "ParmVarDecl" ? undefined : object;
  };
  return { seen, reduce };
}

async function* inChunks(bytes: Buffer, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

test("a dump is read alike wherever it is cut", async () => {
  const project = new Project({ "a.cpp": SOURCE });
  const { stdout } = await project.sh(`${NEWEST.path} -fsyntax-only -Xclang -ast-dump=json a.cpp`);
  const whole = noting();
  const expected = reduceJson(JSON.parse(stdout), whole.reduce);
  const bytes = Buffer.from(stdout);
  for (const size of [7, 61, 500, 3001, 20_000, bytes.length + 1]) {
    const { seen, reduce } = noting();
    expect(await readAst(inChunks(bytes, size), reduce, size), `${size}`).toEqual(expected);
    expect(seen, `${size}`).toEqual(whole.seen);
  }
  await expect(readAst(inChunks(bytes.subarray(0, -3), 500), noting().reduce, 500)).rejects.toThrow(SyntaxError);
  expect(await readAst(inChunks(Buffer.alloc(0), 1), noting().reduce)).toBeUndefined();
});

test("a type whose dump doubles with each alias is refused by name", async () => {
  const aliases = Array.from({ length: 7 }, (_, n) => `using T${n + 1} = void (*)(T${n}, T${n});`);
  const project = new Project({ "a.cpp": `namespace deep { using T0 = int; ${aliases.join(" ")} }` });
  const { stdout } = await project.sh(`${NEWEST.path} -fsyntax-only -Xclang -ast-dump=json a.cpp`);
  const reading = readAst(inChunks(Buffer.from(stdout), 200), noting().reduce, 200);
  await expect(reading).rejects.toThrow(/the type of deep::T\d is too large/);
});
