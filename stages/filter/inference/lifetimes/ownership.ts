// Which classes count their own references, and which cannot be copied although C++ would do it.

import type { Declaration, FieldDeclaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer, References } from "../../../../ir-schema/meaning.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { isInteger } from "../../../../ir-schema/queries/builtins.js";
import { fieldsOf, isPublic, typesOf } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { atomicValue } from "../../../../ir-schema/queries/standard-types.js";
import { arrayShape, isConst, typeArguments, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { CLASS } from "../../../../ir-schema/vocabulary.js";
import { nameWords } from "../../name-words.js";
import { answer } from "../answer.js";

const BOOST_FUNCTIONS = { add: "intrusive_ptr_add_ref", drop: "intrusive_ptr_release" };

const spelled = ({ name }: Declaration) => nameWords(name).join("_");

function countAmong(fields: readonly FieldDeclaration[]): FieldDeclaration | undefined {
  const integers = fields.filter(({ type, bits }) => !bits && isInteger(atomicValue(type) ?? type));
  const named = integers.filter((each) => CLASS.countsReferences.test(spelled(each)));
  return named.length === 1 ? named[0] : named.find((each) => spelled(each).includes("ref"));
}

/** The classes that the headers put into Boost's `intrusive_ptr`. */
export function intrusiveClasses(index: IrIndex): Set<RecordDeclaration> {
  const pointers = index.all
    .flatMap(typesOf)
    .flatMap(typesWithin)
    .filter((type) => type.kind === "record" && type.template === "boost::intrusive_ptr");
  return new Set(pointers.flatMap((type) => index.recordOf(typeArguments(type)[0]) ?? []));
}

/**
 * It takes a pair of methods and a count, all in one class, or else the functions that `intrusive_ptr` calls. A class
 * that derives from that one counts too.
 */
export function inferReferences(
  index: IrIndex,
  record: RecordDeclaration,
  intrusive: ReadonlySet<RecordDeclaration>,
): Answer<References> | undefined {
  for (const owner of [record, ...index.ancestors(record)]) {
    const ruled = owner.binding?.references;
    if (ruled !== undefined) return ruled ? answer(ruled, "type", `a rule says so of ${owner.name}`) : undefined;
    const methods = owner.members.filter(
      (each) => each.kind === "method" && isPublic(each) && !each.static && each.parameters.every((one) => one.default),
    );
    const add = methods.find((each) => CLASS.addsReference.test(spelled(each)));
    const drop = methods.find((each) => CLASS.dropsReference.test(spelled(each)));
    const count = add && drop && countAmong(fieldsOf(owner));
    // Only an object that can delete itself through the counting class is deleted by its last reference.
    const canDeleteItself = owner.traits?.virtualDestructor || owner === record || owner.specialization;
    if (add && drop && count && canDeleteItself)
      return answer(
        { add: add.name, drop: drop.name, count: count.name },
        "name",
        `${owner.name} has both, and the count ${count.name}`,
      );
  }
  const held = [record, ...index.ancestors(record)].find((each) => intrusive.has(each));
  return held && answer(BOOST_FUNCTIONS, "type", `an intrusive_ptr holds ${held.name}`);
}

/** A raw pointer that a hand-written destructor may free, where no copy constructor would make another. */
function sharedByCopies(
  index: IrIndex,
  record: RecordDeclaration,
  seen = new Set<RecordDeclaration>(),
): FieldDeclaration | undefined {
  if (seen.has(record)) return undefined;
  seen.add(record);
  const isWritten = (each: Declaration) => "defaulted" in each === false;
  const constructors = record.members.filter((each) => each.kind === "constructor");
  if (constructors.some((each) => each.constructorKind === "copy" && isWritten(each))) return undefined;
  const destructor = record.members.find((each) => each.kind === "destructor" && isWritten(each));
  const isOwned = ({ type }: FieldDeclaration) =>
    type.kind === "pointer" && type.pointee.kind !== "function" && !isConst(type.pointee);
  const own = destructor && !declarationAnswer(record, "borrows") ? fieldsOf(record).find(isOwned) : undefined;
  if (own) return own;
  const partsOf = (type: Type): RecordDeclaration[] => {
    const { element } = arrayShape(type);
    const isShared = element.kind === "record" && /^std::(shared_ptr|weak_ptr|function)$/.test(element.template ?? "");
    const part = index.recordOf(element);
    if (part) return [part];
    return isShared
      ? []
      : typeArguments(element)
          .flatMap((each) => index.recordOf(each) ?? [])
          .filter((each) => each.binding?.inferred?.copies);
  };
  const parts = [...fieldsOf(record), ...(record.bases ?? [])].flatMap(({ type }) => partsOf(type));
  return parts
    .filter((part) => part.binding?.copies !== true)
    .map((part) => sharedByCopies(index, part, seen))
    .find(Boolean);
}

/** Undefined for a class whose copy is safe, or that C++ cannot copy either. */
export function inferCopies(index: IrIndex, record: RecordDeclaration): Answer<boolean> | undefined {
  const field = record.traits?.copyable ? sharedByCopies(index, record) : undefined;
  return field && answer(false, "type", `a destructor may free ${field.qualifiedName}, which a copy would share`);
}
