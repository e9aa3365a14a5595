// Which classes are safe for threads by themselves, and which functions a callback's exception cannot leave.

import type { Callable, FieldDeclaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { fieldsOf } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { heldTypes, hidesState } from "../../../../ir-schema/queries/pointer-holding.js";
import { targetType, typeArguments, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { CLASS } from "../../../../ir-schema/vocabulary.js";
import { answer } from "../answer.js";

const STANDARD_PRIMITIVE =
  /^(std|boost)::(\w*mutex|atomic(_flag)?|condition_variable(_any)?|j?thread|counting_semaphore|latch|barrier)$/;
const POSIX_PRIMITIVE = /^(pthread_(mutex|cond|rwlock|spinlock)?_?t|sem_t|mtx_t|cnd_t)$/;
/** A class with one of these holds its elements itself. A `shared_ptr` leads to what others hold too. */
const OWNING_TEMPLATE = /^std::(unique_ptr|optional|array|vector|deque|list)$/;

/** The name of the mutex, atomic, condition variable or thread that a field of this type holds. */
function primitiveIn(index: IrIndex, type: Type): string | undefined {
  if (type.kind === "array") return primitiveIn(index, type.element);
  const posix = [type.written, type.spelling].find((name) => name !== undefined && POSIX_PRIMITIVE.test(name));
  if (posix || type.kind !== "record") return posix;
  const name = type.template ?? type.name;
  if (STANDARD_PRIMITIVE.test(name)) return name;
  const [element] = OWNING_TEMPLATE.test(name) ? typeArguments(type) : [];
  if (element) return index.recordOf(element) ? undefined : primitiveIn(index, element);
  // A library's own mutex wraps one. A member with more in it guards only itself.
  const [only, ...others] = fieldsOf(index.recordOf(type) ?? { members: [] });
  const isLock = CLASS.lock.test(type.name);
  return only && others.length === 0 && isLock ? primitiveIn(index, only.type) : undefined;
}

export function inferSynchronized(index: IrIndex, record: RecordDeclaration): Answer<boolean> | undefined {
  // An atomic count of references guards the object's life, and none of its data.
  const references = declarationAnswer(record, "references");
  const isCount = ({ name }: FieldDeclaration) => references && references.count === name;
  for (const field of [record, ...index.ancestors(record)].flatMap(fieldsOf)) {
    const primitive = isCount(field) ? undefined : primitiveIn(index, field.type);
    if (primitive) return answer(true, "type", `its field ${field.name} holds a ${primitive}`);
  }
  return undefined;
}

function mayLeadToCallback(index: IrIndex, record: RecordDeclaration | undefined): boolean {
  if (!record) return false;
  return !record.traits || hidesState(record) || heldTypes(index, record).some(({ kind }) => kind === "pointer");
}

/** Undefined for a function that exceptions pass through, or whose arguments lead to no callback. */
export function inferCallbacksThrow(index: IrIndex, callable: Callable): Answer<"inside"> | undefined {
  if (!callable.noexcept || callable.kind === "destructor") return undefined;
  const types = callable.parameters.flatMap(({ type }) => typesWithin(type));
  const classes = [index.ownerOf(callable), ...types.map((type) => index.recordOf(targetType(type) ?? type))];
  const mayCallBack =
    types.some(({ kind }) => kind === "function") || classes.some((each) => mayLeadToCallback(index, each));
  return mayCallBack ? answer("inside", "type", "it is noexcept") : undefined;
}
