// Reads the JSON that clang prints, while clang is still printing it.
//
// `JSON.parse` is several times faster than a streaming parser, and one namespace can take gigabytes. So the text is cut
// between sibling nodes, which clang's indentation shows, and a node that is too long is entered.

import { BindlineError } from "../../ir-schema/errors.js";
import type { PrunedNode } from "../../ir-schema/queries/dump-nodes.js";
import { type JsonObject, type Reducer, reduceJson } from "../system/json-stream.js";

/** About so many bytes are parsed at once. */
const PIECE = 2 ** 20;
/** clang spells out each alias in a type wherever it occurs, so nested ones can take longer than anybody waits. */
const PIECES_OF_ONE_TYPE = 1024;
const INDENT_PER_NODE = 4;

/** A node whose children are being read. */
interface OpenNode {
  readonly node: JsonObject;
  readonly children: unknown[];
  /** How many bytes had been read when it was entered. */
  readonly start: number;
}

class AstReader {
  private readonly open: OpenNode[] = [];
  private root: unknown;
  private received = 0;
  /** It starts where a child of the innermost open node may start. */
  private unread: Buffer = Buffer.alloc(0);

  constructor(
    private readonly reduce: Reducer,
    private readonly piece: number,
  ) {}

  /** The spaces before the braces of the nodes in `unread`. No pattern starts with them, since that search is slow. */
  private indent(more = 0): string {
    return " ".repeat(this.open.length * INDENT_PER_NODE + more);
  }

  private take(length: number, skipped: number): string {
    const text = this.unread.toString("utf8", 0, length).replace(/^,/, "");
    this.unread = this.unread.subarray(length + skipped);
    return text;
  }

  private add(reduced: unknown): void {
    const around = this.open.at(-1);
    if (!around) this.root = reduced;
    else if (reduced !== undefined) around.children.push(reduced);
  }

  private readNodes(text: string): void {
    const parent = this.open.at(-1)?.node;
    for (const node of JSON.parse(`[${text}]`)) this.add(reduceJson(node, this.reduce, parent ? "inner" : "", parent));
  }

  /** The children are the last property of a node. */
  private leave(): boolean {
    const end = this.open.length > 0 ? `]\n${this.indent(-INDENT_PER_NODE)}}` : undefined;
    const at = end ? this.unread.indexOf(end) : -1;
    if (!end || at < 0) return false;
    this.readNodes(this.take(at, end.length));
    const { node, children } = this.open.pop() as OpenNode;
    const parent = this.open.at(-1)?.node;
    this.add(this.reduce(Object.assign(node, { inner: children }), parent ? "inner" : "", parent));
    return true;
  }

  private readWhole(): void {
    const at = this.open.length > 0 ? this.unread.lastIndexOf(`},\n${this.indent()}{\n`) : -1;
    if (at >= 0) this.readNodes(this.take(at + "}".length, 0));
  }

  private enter(): boolean {
    const start = `,\n${this.indent(2)}"inner": [`;
    const at = this.unread.length > this.piece ? this.unread.indexOf(start) : -1;
    if (at < 0) return false;
    const node: JsonObject = JSON.parse(`${this.take(at, start.length)}}`);
    for (const name in node) node[name] = reduceJson(node[name], this.reduce, name, node);
    this.open.push({ node, children: [], start: this.received });
    return true;
  }

  private refuseEndlessType(): void {
    const at = this.open.findIndex(({ node }) => String(node.kind).endsWith("Type"));
    if (this.received - (this.open[at]?.start ?? this.received) <= PIECES_OF_ONE_TYPE * this.piece) return;
    const names = this.open.slice(0, at).flatMap(({ node }) => (typeof node.name === "string" ? node.name : []));
    throw new BindlineError(
      `clang's dump of the type of ${[...new Set(names)].join("::")} is too large to read; leave its header out with --files`,
    );
  }

  read(chunks: readonly Buffer[]): void {
    this.refuseEndlessType();
    for (const { length } of chunks) this.received += length;
    this.unread = Buffer.concat([this.unread, ...chunks]);
    do {
      while (this.leave());
      this.readWhole();
    } while (this.enter());
  }

  finish(): unknown {
    // Text that is cut short is no JSON.
    this.readNodes(this.take(this.unread.length, 0) + "[".repeat(this.open.length));
    return this.root;
  }
}

/** Undefined if clang printed nothing. */
export async function readAst(
  stdout: AsyncIterable<Buffer>,
  reduce: Reducer,
  piece = PIECE,
): Promise<PrunedNode | undefined> {
  const reader = new AstReader(reduce, piece);
  const waiting: Buffer[] = [];
  let size = 0;
  for await (const chunk of stdout) {
    waiting.push(chunk);
    size += chunk.length;
    if (size < piece) continue;
    reader.read(waiting.splice(0));
    size = 0;
  }
  reader.read(waiting);
  return reader.finish() as PrunedNode | undefined;
}
