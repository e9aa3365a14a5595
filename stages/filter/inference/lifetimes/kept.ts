// Which arguments a callee goes on pointing to after the call.
import type { Callable, Parameter, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { LIBRARY, parameterAnswer, parameterReference } from "../../../../ir-schema/queries/answers.js";
import { isVoid } from "../../../../ir-schema/queries/builtins.js";
import {
  carriesPointers,
  hidesState,
  mayKeep,
  mayPointTo,
  mayViewInto,
  pointeesOf,
  pointsOutward,
} from "../../../../ir-schema/queries/pointer-holding.js";
import { isStandardContainer, isStandardString } from "../../../../ir-schema/queries/standard-types.js";
import { isConst, nonReferenceType, targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { VERB } from "../../../../ir-schema/vocabulary.js";
import { answer, type ParameterSite, wordIn } from "../answer.js";

function byLibrary({ index, callable, parameter: { type } }: ParameterSite): Answer<string> | undefined {
  const verb = wordIn(callable, VERB.storing);
  const isInterface = type.kind === "pointer" && index.traitsOf(type.pointee)?.polymorphic;
  return verb && isInterface ? answer(LIBRARY, "name", `"${verb}" stores, and this is an interface`) : undefined;
}

function byConstReference(
  { index, callable }: ParameterSite,
  referent: Type,
  record: RecordDeclaration,
  keeper: string,
): Answer<string> | undefined {
  const because = `${record.name} holds pointers or references`;
  if (callable.kind === "constructor") {
    const isDeepCopy = callable.constructorKind === "copy" && !record.traits?.triviallyDestructible;
    return isDeepCopy ? undefined : answer(keeper, "weak", because);
  }
  // An object is given others of its class, and strings, for many reasons.
  const isCommon = index.recordOf(referent) === record || isStandardString(referent);
  const hasPlace =
    !callable.operator && mayPointTo(index, record, referent) && (!isCommon || wordIn(callable, VERB.storing));
  return hasPlace ? answer(keeper, "weak", `${record.name} has a pointer that can lead to it`) : undefined;
}

/** A number, a string or a standard container, which Python has no object for. */
function isVariable(type: Type): boolean {
  return type.kind === "record" ? isStandardString(type) || isStandardContainer(type.name) : type.kind !== "pointer";
}

/** As in a parser of options, which is given each variable first and writes to it later. */
function byVariable(
  { index, callable }: ParameterSite,
  referent: Type,
  record: RecordDeclaration,
  keeper: string,
): Answer<string> | undefined {
  if (callable.operator || !isVariable(referent)) return undefined;
  const hides = hidesState(record);
  const hasOwnPointer = pointeesOf(index, record).some(({ spelling }) => spelling === referent.spelling);
  // A container is more often given for its elements.
  const hasPlace = hasOwnPointer || (hides && !isStandardContainer(referent.spelling));
  const verb = hasPlace && wordIn(callable, VERB.storing);
  if (verb) return answer(keeper, "name", `"${verb}" stores, and ${record.name} has a place for a reference`);
  return callable.deduced && hides
    ? answer(keeper, "weak", `${record.name} can hold a reference of any type`)
    : undefined;
}

function byObject(site: ParameterSite, record: RecordDeclaration, keeper: string): Answer<string | false> | undefined {
  const {
    index,
    callable,
    parameter: { type },
  } = site;
  if (carriesPointers(nonReferenceType(type)) || nonReferenceType(type).kind === "array") {
    if (!mayKeep(index, record)) return answer(false, "type", `${record.name} holds no pointer`);
    const verb = wordIn(callable, VERB.storing);
    return verb && !VERB.adding.test(verb) && mayPointTo(index, record, targetType(type) ?? type)
      ? answer(keeper, "name", `"${verb}" stores, and ${record.name} has a pointer that can lead to it`)
      : answer(keeper, "weak", "an object that can change is given a pointer");
  }
  if (type.kind !== "reference" || type.rvalue || !mayKeep(index, record)) return undefined;
  const ofVariable = isConst(type.referent) ? undefined : byVariable(site, type.referent, record, keeper);
  if (ofVariable) return ofVariable;
  if (!pointsOutward(index, record) && !index.traitsOf(type.referent)?.polymorphic) return undefined;
  if (isConst(type.referent)) return byConstReference(site, type.referent, record, keeper);
  return callable.operator ? undefined : answer(keeper, "weak", `${record.name} may hold pointers or references`);
}

function isUserData({ parameters }: Callable, { type }: Parameter): boolean {
  return (
    type.kind === "pointer" &&
    isVoid(type.pointee) &&
    parameters.some((each) => targetType(each.type)?.kind === "function")
  );
}

/** A free function whose first parameter is the object that it works on. */
function byHandle(site: ParameterSite, handle: Type, keeper: string): Answer<string> | undefined {
  const { index, callable, parameter } = site;
  const target = targetType(parameter.type);
  const record = index.recordOf(handle);
  const isOpaque = !record?.traits;
  if (!target || !carriesPointers(parameter.type) || (record && !isOpaque && !mayKeep(index, record))) return undefined;
  if (isUserData(callable, parameter)) return answer(keeper, "type", "it is the user data of a callback");
  const verb = wordIn(callable, VERB.preparing) ?? wordIn(callable, VERB.storing);
  if (record && !isOpaque) {
    // `mul(result, a, b)` and its like only read the others.
    if (!mayPointTo(index, record, target) || (!verb && index.recordOf(target) === record)) return undefined;
    const because = `${record.name} has a pointer that can lead to it`;
    // What is added is copied, unless it is a struct.
    const storing =
      target.kind === "record" ? (verb ?? wordIn(callable, VERB.linking)) : wordIn(callable, VERB.preparing);
    return storing ? answer(keeper, "name", `"${storing}" stores, and ${because}`) : answer(keeper, "weak", because);
  }
  // Nothing tells when an opaque handle ends, so it does not keep the text that it is merely given to add.
  const isCopied =
    parameter.type.kind === "reference" || (parameterAnswer(parameter, "text") && !wordIn(callable, VERB.preparing));
  return verb && !isCopied ? answer(keeper, "weak", `"${verb}" may store it in the handle`) : undefined;
}

/** As in the match of a regular expression, whose results are iterators into the text. */
function byOutput({ index, callable, parameter: { type } }: ParameterSite): Answer<string> | undefined {
  const given = type.kind === "reference" && !type.rvalue && isConst(type.referent) ? type.referent : undefined;
  if (given?.kind !== "record" || !isVariable(given)) return undefined;
  for (const output of callable.parameters) {
    const target = targetType(output.type);
    const record = target && !isConst(target) ? index.recordOf(target) : undefined;
    if (record && mayViewInto(index, record, given))
      return answer(
        parameterReference(callable.parameters, output),
        "type",
        `${record.name} has a view that can lead into it`,
      );
  }
  return undefined;
}

function byObjectOrLibrary(site: ParameterSite): Answer<string | false> | undefined {
  const { index, callable, parameter } = site;
  const owner = index.ownerOf(callable);
  if (owner && !callable.static) return callable.const ? undefined : byObject(site, owner, "self");
  const [first] = callable.parameters;
  const handle = first && targetType(first.type);
  if (
    first &&
    first !== parameter &&
    handle?.kind === "record" &&
    !isConst(handle) &&
    !handle.name.startsWith("std::")
  ) {
    const [record, keeper] = [index.recordOf(handle), parameterReference(callable.parameters, first)];
    if (callable.operator) return record && byObject(site, record, keeper);
    // An interface is kept for good even so, since the first parameter may be only a name for where it goes.
    return byLibrary(site) ?? byHandle(site, handle, keeper);
  }
  const verb = wordIn(callable, VERB.storing);
  if (verb && isUserData(callable, parameter))
    return answer(LIBRARY, "weak", `"${verb}" stores, and this is the user data of a callback`);
  return callable.operator ? undefined : byLibrary(site);
}

/** What must keep the argument alive. */
export function inferKeeper(site: ParameterSite): Answer<string | false> | undefined {
  return byOutput(site) ?? byObjectOrLibrary(site);
}

/** Whether a function pointer is needed only while the call runs. */
export function inferPassingCallback({ index, callable, parameter }: ParameterSite): Answer<false> | undefined {
  const { parameters, result, kind } = callable;
  const isCallback = targetType(parameter.type)?.kind === "function";
  if (!isCallback || kind === "constructor" || wordIn(callable, VERB.storing) || wordIn(callable, VERB.preparing))
    return undefined;
  const verb = wordIn(callable, VERB.visiting);
  if (verb) return answer(false, "name", `"${verb}" is done with a callback when it returns`);
  const isPlace = (type: Type | undefined) =>
    type !== undefined && !isConst(type) && ["record", "pointer"].includes(type.kind);
  const hasObject = index.ownerOf(callable) !== undefined && !callable.static && !callable.const;
  const hasPlace =
    hasObject || carriesPointers(result) || isPlace(result) || parameters.some(({ type }) => isPlace(targetType(type)));
  return hasPlace ? undefined : answer(false, "weak", "the function is given nothing to store it in");
}
