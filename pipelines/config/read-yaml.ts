// Reads YAML with its line numbers, within limits.
import { type CollectionTag, isCollection, isNode, isPair, isScalar, LineCounter, parseDocument } from "yaml";
import type { ConfigPath } from "../../ir-schema/config-place.js";
import { BindlineError } from "../../ir-schema/errors.js";
import { limit, type RunOptions } from "../../stages/system/run-options.js";

const LARGEST_CONFIG = 16 * 2 ** 20;
/** The YAML parser recurses, and no config comes near this. */
const DEEPEST_YAML = 100;

export interface YamlFile {
  readonly value: unknown;
  lineOf(path: ConfigPath): number | undefined;
}

/** Numbast's `!numbast_join [a, b]`. Its items may be aliases, so they are joined only when the value is made. */
const JOIN: CollectionTag = {
  tag: "!numbast_join",
  collection: "seq",
  resolve: (sequence) => {
    const items = sequence.toJSON.bind(sequence) as (key: unknown, context: object) => unknown[];
    // Without `onCreate`, an anchor on it stands for the joined text and not for the list.
    return Object.assign(sequence, {
      toJSON: (key: unknown, context: object) => items(key, { ...context, onCreate: undefined }).join(""),
    });
  },
};

function depthOf(value: unknown, most: number): number {
  if (typeof value !== "object" || value === null || most < 0) return 0;
  return (
    1 +
    Object.values(value).reduce(
      (deepest: number, each) => (deepest > most ? deepest : Math.max(deepest, depthOf(each, most - 1))),
      0,
    )
  );
}

/** Reads YAML, and so JSON too. */
export function readYaml(text: string, source: string, options: RunOptions): YamlFile {
  if (text.length > LARGEST_CONFIG) throw new BindlineError("this is too large to be a config", source);
  const lines = new LineCounter();
  const document = parseDocument(text, { lineCounter: lines, customTags: [JOIN], merge: true, prettyErrors: false });
  const [problem] = [...document.errors, ...document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED")];
  if (problem)
    throw new BindlineError(
      `not valid YAML or JSON: ${problem.message}`,
      `${source}:${lines.linePos(problem.pos[0]).line}`,
    );
  const aliases = limit(options, "maxYamlAliases");
  let value: unknown;
  try {
    value = document.toJS({ maxAliasCount: aliases });
  } catch (error) {
    const { message } = error as Error;
    const excessive = `its aliases expand more than ${aliases} times; raise the limit with --max-yaml-aliases`;
    throw new BindlineError(/Excessive alias/.test(message) ? excessive : `not valid YAML: ${message}`, source);
  }
  const deepest = Math.min(DEEPEST_YAML, limit(options, "maxNesting"));
  if (depthOf(value, deepest) > deepest)
    throw new BindlineError(`the config nests deeper than ${deepest}, or holds itself through an alias`, source);

  const lineOf = (path: ConfigPath): number | undefined => {
    let node: unknown = document.contents;
    let offset: number | undefined;
    for (const step of path) {
      const items: unknown[] = isCollection(node) ? node.items : [];
      const item =
        typeof step === "number"
          ? items[step]
          : items.find((each) => isPair(each) && isScalar(each.key) && String(each.key.value) === step);
      const marker = isPair(item) ? item.key : item;
      offset = (isNode(marker) ? marker.range?.[0] : undefined) ?? offset;
      node = isPair(item) ? item.value : item;
    }
    return offset === undefined ? undefined : lines.linePos(offset).line;
  };
  return { value, lineOf };
}
