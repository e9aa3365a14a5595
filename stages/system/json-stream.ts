// Reads JSON of any size.
import { createRequire } from "node:module";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { BindlineError } from "../../ir-schema/errors.js";
import { limit, type RunOptions } from "./run-options.js";
import { detectEncoding } from "./text-encoding.js";

export type JsonObject = Record<string, unknown>;
export type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/**
 * Called as each object ends, in document order; what it returns takes the object's place, and `undefined` drops
 * it. `key` is the property that holds it, or holds its array. `parent` has the properties read so far.
 */
export type Reducer = (object: JsonObject, key: string, parent: JsonObject | undefined) => unknown;

interface Frame {
  readonly container: JsonObject | unknown[];
  readonly key: string;
  readonly parent: JsonObject | undefined;
}

async function* decoded(bytes: Bytes, source: string, options: RunOptions): AsyncGenerator<string> {
  const megabytes = limit(options, "maxInputSize");
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let size = 0;
  for await (const chunk of bytes) {
    size += chunk.length;
    if (size > megabytes * 2 ** 20) {
      throw new BindlineError(
        `the input is larger than ${megabytes} MB; raise the limit with --max-input-size`,
        source,
      );
    }
    decoder ??= new TextDecoder(detectEncoding(chunk), { fatal: true });
    yield decoder.decode(chunk, { stream: true });
  }
  if (size === 0)
    throw new BindlineError("the input is empty; if it comes from a pipe, an earlier stage failed", source);
}

/** Up to this size the text is kept, so that a syntax error can be found in it. */
const MOST_KEPT_BYTES = 64 * 2 ** 20;

function newParser() {
  const { parser }: typeof import("stream-json") = createRequire(import.meta.url)("stream-json");
  const tokens = parser({ streamValues: false });
  const inner = tokens as unknown as { _processBuffer(done: (error?: unknown) => void): void };
  const process = inner._processBuffer.bind(inner);
  // What is thrown while a token is taken must fail the stream, and not the process.
  inner._processBuffer = (done) => {
    try {
      process(done);
    } catch (error) {
      done(error);
    }
  };
  return tokens;
}

/** The parser does not say where it fails, so it is given the text again, a line at a time. */
function lineOfError(text: string): number {
  const tokens = newParser();
  const lines = text.trimEnd().split("\n");
  tokens.push = () => true;
  const failing = lines.findIndex((line) => {
    let failed = false;
    tokens._transform(Buffer.from(`${line}\n`), "utf8", (error) => {
      failed = Boolean(error);
    });
    return failed;
  });
  return failing < 0 ? lines.length : failing + 1;
}

/** Reads one JSON document of any size with stream-json. */
export async function readJson(bytes: Bytes, source: string, options: RunOptions, reduce?: Reducer): Promise<unknown> {
  const maxNesting = limit(options, "maxNesting");
  const stack: Frame[] = [];
  let key = "";
  let result: unknown;

  const place = (value: unknown, under: string) => {
    const container = stack.at(-1)?.container;
    if (value === undefined) return;
    if (!container) result = value;
    else if (Array.isArray(container)) container.push(value);
    else if (under !== "__proto__") container[under] = value;
    else Object.defineProperty(container, under, { value, enumerable: true, writable: true, configurable: true });
  };
  const open = (container: Frame["container"]) => {
    if (stack.length >= maxNesting) {
      throw new BindlineError(`the input nests deeper than ${maxNesting}; raise the limit with --max-nesting`, source);
    }
    const top = stack.at(-1);
    const inArray = top && Array.isArray(top.container);
    stack.push(inArray ? { ...top, container } : { container, key, parent: top?.container as JsonObject | undefined });
  };
  const take = ({ name, value }: { name: string; value?: unknown }) => {
    if (name === "keyValue") key = value as string;
    else if (name === "startObject") open({});
    else if (name === "startArray") open([]);
    else if (name === "numberValue") place(exactNumber(value as string), key);
    else if (name === "endObject" || name === "endArray") {
      const { container, key: under, parent } = stack.pop() as Frame;
      place(reduce && !Array.isArray(container) ? reduce(container, under, parent) : container, under);
    } else place(value, key);
  };

  const tokens = newParser();
  // Taking each token where it is made, not through the stream's queue, makes reading several times faster.
  tokens.push = (token) => {
    if (token) take(token);
    else Readable.prototype.push.call(tokens, null);
    return true;
  };
  const kept: string[] = [];
  let size = 0;
  async function* keeping(texts: AsyncIterable<string>): AsyncGenerator<string> {
    for await (const text of texts) {
      size += text.length;
      if (size <= MOST_KEPT_BYTES) kept.push(text);
      yield text;
    }
  }
  try {
    await pipeline(keeping(decoded(bytes, source, options)), tokens, { signal: options.signal });
  } catch (error) {
    const isSyntax = (error as Error).message?.startsWith("Parser ") && size <= MOST_KEPT_BYTES;
    const place = isSyntax ? `${source}:${lineOfError(kept.join(""))}` : source;
    throw describeFailure(error as NodeJS.ErrnoException, stack, place);
  }
  if (stack.length > 0 || result === undefined) throw new BindlineError("the JSON is truncated", source);
  return result;
}

/** An integer that a double would round stays a string of digits. */
function exactNumber(text: string): number | string {
  const value = Number(text);
  return /^-?\d{16,20}$/.test(text) && !Number.isSafeInteger(value) && BigInt(text) !== BigInt(value) ? text : value;
}

function describeFailure(error: NodeJS.ErrnoException, stack: readonly Frame[], source: string): unknown {
  if (error.code === "ERR_ENCODING_INVALID_ENCODED_DATA") {
    return new BindlineError("the file is neither UTF-8 nor UTF-16; save it as UTF-8", source);
  }
  if (!error.message.startsWith("Parser ")) return error;
  const path = [...new Set(stack.map(({ key }) => key))].filter(Boolean).join(".");
  const cause = error.message.replace(/^Parser (cannot parse input: |has )/, "");
  return new BindlineError(`the JSON is malformed or truncated${path && ` inside ${path}`}: ${cause}`, source);
}

/** Applies a reducer to a parsed document, in the order in which `readJson` would. */
export function reduceJson(value: unknown, reduce: Reducer, key = "", parent?: JsonObject): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) {
    const kept: unknown[] = [];
    for (const item of value) {
      const reduced = reduceJson(item, reduce, key, parent);
      if (reduced !== undefined) kept.push(reduced);
    }
    return kept;
  }
  const object = value as JsonObject;
  for (const name in object) {
    if (typeof object[name] === "object") object[name] = reduceJson(object[name], reduce, name, object);
  }
  return reduce(object, key, parent);
}
