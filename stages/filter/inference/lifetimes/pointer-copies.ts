// Which of a call's objects may get the pointers that another holds.

import type { Callable, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer, PointerCopy } from "../../../../ir-schema/meaning.js";
import { declarationAnswer, LIBRARY, parameterReference } from "../../../../ir-schema/queries/answers.js";
import { declaredType, takesObject } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { hasPlaceFor, mayKeep } from "../../../../ir-schema/queries/pointer-holding.js";
import { ownershipOf } from "../../../../ir-schema/queries/standard-types.js";
import { isConst, targetType, typeArguments, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { answer } from "../answer.js";

interface Participant {
  readonly name: string;
  /** The classes of the objects that it holds, as far as those can point to others. */
  readonly classes: readonly RecordDeclaration[];
  readonly isWritten: boolean;
  readonly isByValue: boolean;
  readonly owners: readonly (string | undefined)[];
}

function classesIn(index: IrIndex, type: Type): RecordDeclaration[] {
  if (type.kind === "array") return classesIn(index, type.element);
  if (type.kind !== "record") return [];
  const record = index.recordOf(type);
  const inner = typeArguments(type).flatMap((each) => classesIn(index, each));
  return record && mayKeep(index, record) ? [record, ...inner] : inner;
}

function participantsOf(index: IrIndex, callable: Callable): Participant[] {
  const owner = takesObject(callable) || callable.kind === "constructor" ? index.ownerOf(callable) : undefined;
  const self = (record: RecordDeclaration): Participant => ({
    name: "self",
    classes: classesIn(index, declaredType(record)),
    isWritten: !callable.const,
    isByValue: false,
    owners: [],
  });
  const given = callable.parameters.map((each): Participant => {
    const target = targetType(each.type);
    return {
      name: parameterReference(callable.parameters, each),
      classes: classesIn(index, target ?? each.type),
      isWritten: target?.kind === "record" && target.declaration !== undefined && !isConst(target),
      isByValue: !target,
      owners: typesWithin(each.type).map(ownershipOf),
    };
  });
  return owner ? [self(owner), ...given] : given;
}

export function inferPointerCopies(index: IrIndex, callable: Callable): Answer<PointerCopy[]> | undefined {
  const all = participantsOf(index, callable);
  const isSmart = ({ owners }: Participant) => owners.includes("unique") || owners.includes("shared");
  const plain = all.filter((each) => each.classes.length > 0 && !isSmart(each));
  const given = classesIn(index, callable.result);
  const isView = given.some((each) => declarationAnswer(each, "borrows"));
  const receiversOf = (source: Participant) => [
    ...plain
      .filter((each) => each !== source && each.isWritten)
      .filter(({ classes, name }) => hasPlaceFor(index, classes, source.classes, name === "self"))
      .map(({ name }) => name),
    ...((isView && source.isByValue) || hasPlaceFor(index, given, source.classes, true) ? ["return"] : []),
  ];
  // An object in a smart pointer is handed over whole, to the first thing that the call changes.
  const taker = all.find((each) => each.isWritten && !isSmart(each))?.name ?? (given.length > 0 ? "return" : LIBRARY);
  const pairs = [
    ...plain.flatMap((source) => receiversOf(source).map((to) => ({ from: source.name, to }))),
    ...all
      .filter((each) => each.classes.length > 0 && isSmart(each))
      .filter(({ owners }) => taker !== LIBRARY || owners.includes("unique"))
      .map(({ name }) => ({ from: name, to: taker })),
  ];
  return pairs.length > 0
    ? answer(pairs, "weak", "the one holds pointers, and the other has a place for them")
    : undefined;
}
