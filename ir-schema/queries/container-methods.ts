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
