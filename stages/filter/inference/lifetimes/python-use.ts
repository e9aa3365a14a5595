// Whether code uses Python's API, and so needs the GIL.

import type { Callable, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { typesOf } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { heldTypes } from "../../../../ir-schema/queries/pointer-holding.js";
import { typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import { mentionsPythonObject } from "../../../system/python-objects.js";
import { answer } from "../answer.js";

function byItsHeader({ ir }: IrIndex, { location }: Callable | RecordDeclaration): Answer<boolean> | undefined {
  return ir.provenance.glue?.files.includes(location.file)
    ? answer(true, "weak", "its header includes Python's")
    : undefined;
}

export function inferClassUsesPython(index: IrIndex, record: RecordDeclaration): Answer<boolean> | undefined {
  const held = heldTypes(index, record).find(mentionsPythonObject);
  return held ? answer(true, "type", `it holds a ${held.written ?? held.spelling}`) : byItsHeader(index, record);
}

/** It builds on the answers about classes. */
export function inferUsesPython(index: IrIndex, callable: Callable): Answer<boolean> | undefined {
  const types = typesOf(callable);
  const object = types.find(mentionsPythonObject);
  if (object) return answer(true, "type", `it passes a ${object.written ?? object.spelling}`);
  const classes = [index.ownerOf(callable), ...types.flatMap(typesWithin).map((each) => index.recordOf(each))];
  const user = classes.find((each) => each && declarationAnswer(each, "usesPython"));
  return user ? answer(true, "weak", `${user.qualifiedName} does`) : byItsHeader(index, callable);
}
