// Which classes are thrown.

import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { fieldsOf, isCallable, isPublic, typesOf } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { isCString, isStandardString } from "../../../../ir-schema/queries/standard-types.js";
import { bareType, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { CLASS, VERB } from "../../../../ir-schema/vocabulary.js";
import { answer, wordIn } from "../answer.js";

const isNamedAsError = ({ name }: RecordDeclaration) => CLASS.error.test(name);

const isText = (type: Type) => isStandardString(bareType(type)) || isCString(type);

function hasWhat({ members }: RecordDeclaration): boolean {
  return members.some((member) => member.kind === "method" && member.name === "what" && isPublic(member));
}

/** Whether it becomes an exception class, or at least must be caught. */
export function inferException(
  index: IrIndex,
  record: RecordDeclaration,
  hierarchies: ReadonlySet<RecordDeclaration>,
): Answer<"class" | "thrown"> | undefined {
  if (record.traits?.exception) return answer("class", "type", "it derives from std::exception");
  const error = [record, ...index.ancestors(record)].find((each) => isNamedAsError(each) && hasWhat(each));
  if (error) return answer("class", "name", `${error.name} is named like an error, and has what()`);
  const root = [record, ...index.ancestors(record)].findLast(isNamedAsError);
  if (root && hierarchies.has(root))
    return answer(
      "class",
      "name",
      `${root.name} is named like an error, has subclasses that are too, and is never returned`,
    );
  return isNamedAsError(record) ? answer("thrown", "name", "it is named like an error") : undefined;
}

/** The roots of the families of error classes that no other function takes or gives and no field holds, and so can only be thrown. */
export function errorHierarchies(index: IrIndex): Set<RecordDeclaration> {
  const rootOf = (record: RecordDeclaration | undefined) =>
    record && [record, ...index.ancestors(record)].findLast(isNamedAsError);
  const derived = index.all
    .filter((each) => each.kind === "record")
    .filter((each) => isNamedAsError(each) && rootOf(each) !== each);
  const roots = new Set(derived.flatMap((each) => rootOf(each) ?? []));
  for (const each of roots.size > 0 ? index.all : []) {
    const isUse = isCallable(each) || each.kind === "field" || each.kind === "variable";
    // What prints or handles an error takes one too.
    const isHandler = isCallable(each) && (each.operator !== undefined || wordIn(each, VERB.reporting));
    const used = isHandler ? [each.result] : typesOf(each);
    for (const type of isUse ? used.flatMap(typesWithin) : []) {
      const root = rootOf(index.recordOf(type));
      if (root && root !== rootOf(index.ownerOf(each))) roots.delete(root);
    }
  }
  return roots;
}

/** The method or field that has the text of an exception with no `what`. */
export function inferMessage(record: RecordDeclaration): Answer<string> | undefined {
  if (!declarationAnswer(record, "exception") || record.traits?.exception || hasWhat(record)) return undefined;
  const methods = record.members
    .filter((each) => each.kind === "method")
    .filter((each) => each.parameters.length === 0);
  const member = [...methods, ...fieldsOf(record)]
    .filter((each) => isPublic(each) && isText(each.kind === "field" ? each.type : each.result))
    .find((each) => wordIn(each, CLASS.message));
  return member && answer(member.name, "name", `"${member.name}" gives text, and is named like a message`);
}
