// Reads the JSON that clang prints, while clang is still printing it.
import type { Readable } from "node:stream";
import type { PrunedNode } from "../../ir-schema/queries/dump-nodes.js";
import { type Reducer, readJson, reduceJson } from "../system/json-stream.js";
import type { RunOptions } from "../system/run-options.js";

/** Up to this size a piece is parsed at once, which is several times faster than streaming it. */
const LARGEST_PIECE = 160 * 2 ** 20;
/** What stands between two declarations at file scope. No other line of clang's is indented so. A search for its spaces is slow. */
const BOUNDARY = "},\n    {\n";
const PIECE_END = "}".length;
const OPENING = Buffer.from('{"kind": "TranslationUnitDecl", "inner": [');
const CLOSING = Buffer.from("]}");

/** Undefined if clang printed nothing. */
export async function readAst(stdout: Readable, reduce: Reducer, options: RunOptions): Promise<PrunedNode | undefined> {
  const roots: PrunedNode[] = [];
  const parse = (parts: Buffer[]) => reduceJson(JSON.parse(Buffer.concat(parts).toString()), reduce) as PrunedNode;
  const source: AsyncIterator<Buffer> = stdout[Symbol.asyncIterator]();
  let waiting: Buffer[] = [];
  let size = 0;
  while (size <= LARGEST_PIECE) {
    const { done, value } = await source.next();
    if (done) break;
    const at = value.indexOf(BOUNDARY);
    if (at < 0) {
      waiting.push(value);
      size += value.length;
      continue;
    }
    roots.push(parse([...waiting, value.subarray(0, at + PIECE_END), CLOSING]));
    waiting = [OPENING, value.subarray(at + PIECE_END + ",".length)];
    size = value.length;
  }
  if (size === 0) return undefined;
  async function* rest(): AsyncGenerator<Buffer> {
    yield* waiting.splice(0);
    yield* { [Symbol.asyncIterator]: () => source };
  }
  const last =
    size > LARGEST_PIECE ? ((await readJson(rest(), "clang's dump", options, reduce)) as PrunedNode) : parse(waiting);
  return { ...(roots[0] ?? last), inner: [...roots, last].flatMap(({ inner }) => inner ?? []) };
}
