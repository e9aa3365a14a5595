// The methods by which C++ itself knows a container.

import type { Declaration, MethodDeclaration, RecordDeclaration } from "../declarations.js";
import { isInteger } from "./builtins.js";
import type { IrIndex } from "./ir-index.js";
import { bareType } from "./type-queries.js";

/** The `size()` methods of a class and of its bases, nearest first. */
export function sizeMethods(index: IrIndex, record: RecordDeclaration): MethodDeclaration[] {
  return [record, ...index.ancestors(record)]
    .flatMap(({ members }) => members.filter((member) => member.kind === "method"))
    .filter((method) => method.name === "size" && !method.static && method.parameters.length === 0)
    .filter(({ result }) => isInteger(bareType(result)));
}

/** `begin`, `end`, or the const form of one. */
export function isRangeEnd(member: Declaration): member is MethodDeclaration {
  return (
    member.kind === "method" && /^c?(begin|end)$/.test(member.name) && member.parameters.length === 0 && !member.static
  );
}

/** Two methods that give the ends of a range, such as `begin` and `end`, or `beginEdges` and `endEdges`. */
export interface RangeMethods {
  readonly begin: MethodDeclaration;
  readonly end: MethodDeclaration;
}

/** The ranges of a class and of its bases, nearest first. */
export function rangeMethods(index: IrIndex, record: RecordDeclaration): RangeMethods[] {
  return [record, ...index.ancestors(record)].flatMap(({ members }) => {
    const getters = members
      .filter((each) => each.kind === "method")
      .filter((each) => each.parameters.length === 0 && !each.static);
    return getters.flatMap((begin) => {
      const name = index.cxxName(begin).replace("begin", "end").replace("Begin", "End");
      const end = getters.find(
        (each) => each !== begin && index.cxxName(each) === name && each.result.spelling === begin.result.spelling,
      );
      return end && name !== index.cxxName(begin) ? [{ begin, end }] : [];
    });
  });
}

/** What the standard's method of this name does at the iterator that it is given first. */
export function useOfPosition(name: string): "removes" | "inserts" | undefined {
  if (name === "erase") return "removes";
  return name === "insert" ? "inserts" : undefined;
}
