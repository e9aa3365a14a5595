// The members that a rule can name to read a value from an object.

import type { FieldDeclaration, MethodDeclaration, RecordDeclaration } from "../declarations.js";
import type { Type } from "../types.js";
import { isVoid } from "./builtins.js";
import { isPublic } from "./declaration-queries.js";
import type { IrIndex } from "./ir-index.js";

export type ReadableMember = FieldDeclaration | MethodDeclaration;

/** The public fields, and the methods that need no argument, nearest first. */
export function readableMembers(index: IrIndex, record: RecordDeclaration): ReadableMember[] {
  return [record, ...index.ancestors(record)]
    .flatMap(({ members }) => members.filter((each) => each.kind === "field" || each.kind === "method"))
    .filter(isPublic)
    .filter(
      (each) =>
        each.kind === "field" || (!each.deleted && !isVoid(each.result) && each.parameters.every((one) => one.default)),
    );
}

export function valueOfMember(member: ReadableMember): Type {
  return member.kind === "field" ? member.type : member.result;
}
