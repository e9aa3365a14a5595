// What a result points into.

import type { Callable, Parameter, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import {
  counterOf,
  declarationAnswer,
  parameterAnswer,
  parameterReference,
} from "../../../../ir-schema/queries/answers.js";
import { declaredType, takesObject } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import {
  carriesPointers,
  heldTypes,
  hidesState,
  holdsClass,
  mayKeep,
  mayPointTo,
  pointeesOf,
  pointsOutward,
} from "../../../../ir-schema/queries/pointer-holding.js";
import { isConst, targetType, typeArguments, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { CLASS } from "../../../../ir-schema/vocabulary.js";
import { answer, wordIn } from "../answer.js";

/** Whether an object of the class points into the objects that it was made from. */
export function inferBorrows(index: IrIndex, record: RecordDeclaration): Answer<boolean> | undefined {
  const isForeignView = (type: Type) => type.kind === "record" && CLASS.foreignView.test(type.template ?? "");
  const points = pointsOutward(index, record);
  const view = points ? undefined : heldTypes(index, record).find(isForeignView);
  if (!points && !view) return undefined;
  if (!record.members.some((member) => member.kind === "destructor" && !member.defaulted))
    return view
      ? answer(true, "name", `its ${view.written ?? view.spelling} is named like an iterator`)
      : answer(true, "type", "it holds pointers, and has no destructor to free them");
  return wordIn(record, CLASS.view)
    ? answer(true, "name", "it holds pointers, and is named like a view")
    : answer(false, "weak", "its destructor is taken to free what it points to");
}

function mayPoint(index: IrIndex, type: Type): boolean {
  return typesWithin(type).some((each) => carriesPointers(each) || pointsOutward(index, index.recordOf(each)));
}

/** The class of an object that the caller will own, returned by value or in a smart pointer. */
function ownedResult(index: IrIndex, result: Type): RecordDeclaration | undefined {
  if (result.kind !== "record") return undefined;
  return (
    index.recordOf(result) ??
    typeArguments(result)
      .map((each) => ownedResult(index, each))
      .find(Boolean)
  );
}

/** An object with a destructor mostly owns its memory. It needs a source only if its type can lead there. */
function ownerMayNeed(index: IrIndex, owner: RecordDeclaration, source: Type): boolean {
  const record = index.recordOf(source);
  if (record && [record, ...index.ancestors(record)].includes(owner)) return false;
  // What a container gives back needs it only if it has a pointer to it.
  if (record && holdsClass(index, record, owner)) return mayPointTo(index, owner, source);
  const handles = (record ? pointeesOf(index, record) : []).filter((each) => each.kind === "record");
  return hidesState(owner) || [source, ...handles].some((each) => mayPointTo(index, owner, each));
}

function canLeadTo(index: IrIndex, callable: Callable, parameter: Parameter): boolean {
  const { type } = parameter;
  const owned = ownedResult(index, callable.result);
  const target = targetType(type) ?? type;
  // Python's value is converted for such a parameter, and the converted one is gone after the call unless it is kept.
  const isConverted = type.kind === "reference" && !carriesPointers(target) && !index.recordOf(target);
  if (!carriesPointers(type)) return false;
  const mayHide = (own: RecordDeclaration) => callable.deduced === true && !isConst(target) && hidesState(own);
  if (isConverted) return owned !== undefined && (mayPointTo(index, owned, target) || mayHide(owned));
  // A pointer is seldom into the name that it was looked up by.
  if (!owned) return !parameterAnswer(parameter, "text") || counterOf(callable.parameters, parameter) !== undefined;
  return declarationAnswer(owned, "borrows") === true || ownerMayNeed(index, owned, target);
}

/** The arguments that must outlive the result, or what the function writes to its outputs. */
export function inferSources(index: IrIndex, callable: Callable): Answer<string[]> | undefined {
  const { parameters, result } = callable;
  const written = parameters.flatMap(({ type }) => targetType(type) ?? []).filter((type) => !isConst(type));
  const outputsPoint = written.some((type) => (type.kind !== "record" || !type.declaration) && mayPoint(index, type));
  const owned = ownedResult(index, result);
  const points = outputsPoint || mayPoint(index, result) || (owned && mayKeep(index, owned));
  if (callable.kind === "constructor" || !points) return undefined;
  const owner = takesObject(callable) ? index.ownerOf(callable) : undefined;
  const needsSelf =
    owner &&
    (!owned ||
      outputsPoint ||
      carriesPointers(result) ||
      declarationAnswer(owned, "borrows") ||
      ownerMayNeed(index, owned, declaredType(owner)));
  const isBound = ({ attributes }: Parameter) => attributes?.some(({ name }) => name === "lifetimebound") === true;
  const given = parameters.filter((each) => isBound(each) || canLeadTo(index, callable, each));
  const sources = [...(needsSelf ? ["self"] : []), ...given.map((each) => parameterReference(parameters, each))];
  if (given.some(isBound)) return answer(sources, "attribute", "lifetimebound");
  if (sources.length === 0)
    return owner && answer([], "type", `${owned?.name} has no pointer that can lead to an argument`);
  return answer(sources, "weak", "the function is given their addresses");
}
