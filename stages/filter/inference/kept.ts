// Which arguments a callee goes on pointing to after the call.

import type { RecordDeclaration } from "../../../ir-schema/declarations.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { LIBRARY, parameterReference } from "../../../ir-schema/queries/answers.js";
import { carriesPointers, pointsOutward } from "../../../ir-schema/queries/pointer-holding.js";
import { isConst, nonReferenceType } from "../../../ir-schema/queries/type-queries.js";
import { nameWords } from "../name-words.js";
import { answer, type ParameterSite } from "./answer.js";

/** A free function with such a name stores its pointer somewhere that has no Python object. */
const STORING_VERBS: ReadonlySet<string> = new Set([
  "set",
  "add",
  "register",
  "install",
  "attach",
  "subscribe",
  "push",
]);

function byLibrary({ index, callable, parameter: { type } }: ParameterSite): Answer<string> | undefined {
  const verb = nameWords(callable.name).find((word) => STORING_VERBS.has(word));
  const isInterface = type.kind === "pointer" && index.traitsOf(type.pointee)?.polymorphic;
  return verb && isInterface ? answer(LIBRARY, "name", `"${verb}" stores, and this is an interface`) : undefined;
}

function byObject(
  { index, callable, parameter: { type } }: ParameterSite,
  record: RecordDeclaration,
  keeper: string,
): Answer<string> | undefined {
  if (carriesPointers(nonReferenceType(type)) || nonReferenceType(type).kind === "array")
    return answer(keeper, "weak", "an object that can change is given a pointer");
  if (type.kind !== "reference" || type.rvalue || !pointsOutward(index, record)) return undefined;
  const because = `${record.name} holds pointers or references`;
  if (!isConst(type.referent)) return callable.operator ? undefined : answer(keeper, "weak", because);
  if (callable.kind !== "constructor") return undefined;
  const isDeepCopy = callable.constructorKind === "copy" && !record.traits?.triviallyDestructible;
  return isDeepCopy ? undefined : answer(keeper, "weak", because);
}

/** What must keep the argument alive. */
export function inferKeeper(site: ParameterSite): Answer<string> | undefined {
  const { index, callable, parameter } = site;
  const owner = index.ownerOf(callable);
  if (owner && !callable.static) return callable.const ? undefined : byObject(site, owner, "self");
  const [first] = callable.parameters;
  const changed =
    callable.operator && first?.type.kind === "reference" && !isConst(first.type.referent)
      ? index.recordOf(first.type.referent)
      : undefined;
  if (!first || !changed) return byLibrary(site);
  return parameter === first ? undefined : byObject(site, changed, parameterReference(callable.parameters, first));
}
