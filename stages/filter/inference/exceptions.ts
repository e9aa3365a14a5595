// Which classes are thrown.
import type { RecordDeclaration } from "../../../ir-schema/declarations.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { isPublic } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { answer } from "./answer.js";

const isNamedAsError = ({ name }: RecordDeclaration) => /(Error|Exception)$/i.test(name);

function hasWhat({ members }: RecordDeclaration): boolean {
  return members.some((member) => member.kind === "method" && member.name === "what" && isPublic(member));
}

/** Whether it becomes an exception class, or at least must be caught. */
export function inferException(index: IrIndex, record: RecordDeclaration): Answer<"class" | "thrown"> | undefined {
  if (record.traits?.exception) return answer("class", "type", "it derives from std::exception");
  const error = [record, ...index.ancestors(record)].find((each) => isNamedAsError(each) && hasWhat(each));
  if (error) return answer("class", "name", `${error.name} is named like an error, and has what()`);
  return isNamedAsError(record) ? answer("thrown", "name", "it is named like an error") : undefined;
}
