// Prints data as formatted Python source.
import { pythonString } from "../../common/literals.js";

/** Python source that is printed as it is. */
export class Source {
  constructor(readonly text: string) {}
}

export class Tuple {
  constructor(readonly items: readonly Data[]) {}
}

export class PythonCall {
  constructor(
    readonly callee: string,
    readonly positional: readonly Data[],
    readonly named: Readonly<Record<string, Data | undefined>> = {},
  ) {}
}

export type Data =
  string | number | boolean | null | Source | Tuple | PythonCall | readonly Data[] | ReadonlyMap<string | number, Data>;

const LINE_WIDTH = 100;

/** A dictionary without the entries that have no value. */
export function dictionary(entries: Readonly<Record<string, Data | undefined>>): Map<string, Data> {
  return new Map(Object.entries(entries).flatMap(([key, value]) => (value === undefined ? [] : [[key, value]])));
}

function bracketed(open: string, items: readonly string[], close: string, room: number): string {
  const oneLine = `${open}${items.join(", ")}${open === "(" && items.length === 1 ? "," : ""}${close}`;
  if (items.length === 0 || (oneLine.length <= room && !oneLine.includes("\n"))) return oneLine;
  return `${open}\n${items.map((item) => `${item.replace(/^/gm, "    ")},\n`).join("")}${close}`;
}

export function printData(data: Data, room = LINE_WIDTH): string {
  const inner = (each: Data) => printData(each, room - 4);
  if (data === null) return "None";
  if (typeof data === "boolean") return data ? "True" : "False";
  if (typeof data === "number") return String(data);
  // Adjacent literals, one for each line.
  if (typeof data === "string")
    return data.includes("\n")
      ? `(\n${data
          .split(/(?<=\n)/)
          .map((line) => `    ${pythonString(line)}\n`)
          .join("")})`
      : pythonString(data);
  if (data instanceof Source) return data.text;
  if (data instanceof Tuple) return bracketed("(", data.items.map(inner), ")", room);
  if (data instanceof PythonCall) {
    const named = Object.entries(data.named).flatMap(([name, value]) =>
      value === undefined ? [] : [`${name}=${inner(value)}`],
    );
    return bracketed(`${data.callee}(`, [...data.positional.map(inner), ...named], ")", room);
  }
  if (Array.isArray(data)) return bracketed("[", data.map(inner), "]", room);
  return bracketed(
    "{",
    [...(data as ReadonlyMap<string | number, Data>)].map(([key, value]) => `${inner(key)}: ${inner(value)}`),
    "}",
    room,
  );
}
