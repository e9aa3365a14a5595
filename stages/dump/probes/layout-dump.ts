// Reads the record layouts that clang prints.
import type { LayoutAnswer } from "../../../ir-schema/dump.js";

interface Row {
  readonly depth: number;
  readonly text: string;
  /** In bits. */
  readonly offset: number;
  readonly width: number | undefined;
}

const BASE = / \((?:primary )?(?:virtual )?base\)(?: \(empty\))?$/;
const UNNAMED_PLACE = /\((?:unnamed|anonymous)(?: \w+)? at (.*?:\d+:\d+)\)(?!::)/;

function readRow(line: string): Row | undefined {
  const [, bytes, first, last, indent = "", text = ""] = line.match(/^\s*(\d+)(?::(\d*)-(\d*))? \| ( *)(.*)$/) ?? [];
  if (bytes === undefined) return undefined;
  const bits = first ? Number(last) - Number(first) + 1 : 0;
  const width = first === undefined ? undefined : bits;
  return { depth: indent.length / 2, text, offset: Number(bytes) * 8 + Number(first ?? 0), width };
}

function members(
  rows: readonly Row[],
  depth: number,
  unnamed: ReadonlyMap<string, LayoutAnswer>,
): Pick<LayoutAnswer, "fields" | "bases"> {
  const direct = rows.filter((row) => row.depth === depth && !/^\(.* v[fb]?table pointer\)$/.test(row.text));
  // A class that is wrapped as a base has its virtual bases listed beside it.
  const bases = rows.filter(
    (row) => BASE.test(row.text) && (row.depth === depth || (row.depth === 1 && row.text.includes("virtual base"))),
  );
  return {
    fields: direct
      .filter((row) => !BASE.test(row.text))
      .map(({ offset, width, text }) => ({ offset, width, inner: unnamed.get(text.match(UNNAMED_PLACE)?.[1] ?? "") })),
    bases: bases.map(({ text, offset }) => ({ name: text.replace(BASE, ""), offset })),
  };
}

function fieldNames(rows: readonly Row[], depth: number): string[] {
  // The rows down to this depth lie in anonymous members.
  let visible = depth;
  return rows.flatMap((row) => {
    if (row.depth < depth || row.depth > visible || BASE.test(row.text)) return [];
    const name = row.text.match(/\s(\w+)(?: \(empty\))?$/)?.[1];
    visible = name ? row.depth : row.depth + 1;
    return name ?? [];
  });
}

/**
 * Reads the output of `-fdump-record-layouts`. Each probe is a wrapper struct around its subject, so that the answer
 * is found by the wrapper's name, however clang spells the subject.
 */
export function readLayouts(text: string, wrapperPrefix: string): Map<string, LayoutAnswer> {
  const wrapped = new Map<string, LayoutAnswer>();
  // clang lays a member's type out just before its holder, so the latest at a place is the right one.
  const unnamed = new Map<string, LayoutAnswer>();
  const blocks = text.split("*** Dumping AST Record Layout").slice(1);
  for (const block of blocks) {
    const name = block.match(/\| (.*)/)?.[1] ?? "";
    const place = name.match(UNNAMED_PLACE)?.[1];
    const wrapper = name.match(new RegExp(`${wrapperPrefix}\\d+`))?.[0];
    const [, size, align] = block.match(/\[sizeof=(\d+),.*?\balign=(\d+)/s) ?? [];
    if ((!place && !wrapper) || size === undefined) continue;
    const rows = block.split("\n").flatMap((line) => readRow(line) ?? []);
    const layout = { size: Number(size), align: Number(align), ...members(rows, wrapper ? 2 : 1, unnamed) };
    if (wrapper) wrapped.set(wrapper, { ...layout, names: fieldNames(rows, 2) });
    else unnamed.set(place ?? "", layout);
  }
  return wrapped;
}

/** The layout that the values of `measurements` give. */
export function measuredLayout(values: readonly string[] | undefined): LayoutAnswer | null {
  const [size, align, ...offsets] = values?.map(Number) ?? [];
  if (size === undefined || align === undefined) return null;
  return { size, align, fields: offsets.map((bytes) => ({ offset: bytes * 8 })), bases: [] };
}
