// How a call runs among threads, and what becomes of its callbacks' exceptions.

import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { nonReferenceType, typeArguments } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { mentionsPythonObject } from "../../../system/python-objects.js";
import type { Effect, Invocation } from "../model/calls.js";
import type { Planner } from "../planner.js";
import type { CallSpec } from "./call-spec.js";

/** Whether assigning a value of the type runs no code of the library, and destroys none of its objects. */
function isInert(planner: Planner, type: Type): boolean {
  if (type.kind !== "record") return true;
  if (type.declaration) return planner.index.traitsOf(type)?.triviallyCopyable === true;
  const isStandard = type.name.startsWith("std::") && type.template !== "std::function";
  return (
    isStandard && !planner.containers.has(type.name) && typeArguments(type).every((each) => isInert(planner, each))
  );
}

/** Whether it reads a field, or assigns one and does no more. */
function isOnField(planner: Planner, invocation: Invocation): boolean {
  const access = invocation.kind === "assign" ? invocation.target : invocation;
  if (access.kind !== "access" || access.place.declaration.kind !== "field") return false;
  const { type } = access.place.declaration;
  return type.kind !== "reference" && (access === invocation || isInert(planner, nonReferenceType(type)));
}

/** Whether it only reaches a field or variable that synchronizes itself, whose methods may be what a call waits for. */
function reachesSynchronized({ index }: Planner, invocation: Invocation): boolean {
  const type = invocation.kind === "access" ? invocation.place.declaration.type : undefined;
  const record = type?.kind === "record" ? index.recordOf(type) : undefined;
  return record !== undefined && declarationAnswer(record, "synchronized") === true;
}

function scheduling(planner: Planner, spec: CallSpec): Effect[] {
  const { binding, invocation, parameters, self } = spec;
  if (binding?.releaseGil) return [{ kind: "releases-gil" }];
  // An accessor or an implicit constructor has no declaration with an answer.
  const usesPython =
    declarationAnswer(spec, "usesPython") ??
    (parameters.some(({ type }) => mentionsPythonObject(type)) ||
      (self && declarationAnswer(self.record, "usesPython")));
  if (binding?.releaseGil === false || invocation.kind === "config-lambda" || usesPython)
    return [{ kind: "keeps-gil" }];
  if (reachesSynchronized(planner, invocation)) return [{ kind: "synchronized" }];
  if (isOnField(planner, invocation)) return [{ kind: "on-field" }];
  const isMethod = self !== undefined && self.access !== "ignored" && spec.declaration !== undefined;
  const isSynchronized =
    declarationAnswer(spec, "synchronized") ?? (isMethod && declarationAnswer(self.record, "synchronized"));
  return isSynchronized ? [{ kind: "synchronized" }] : [];
}

function catching(spec: CallSpec): Effect[] {
  const answer = declarationAnswer(spec, "callbacksThrow") ?? true;
  return answer === true ? [] : [{ kind: answer ? "catches-inside" : "catches-nothing" }];
}

export function threadEffects(planner: Planner, spec: CallSpec): Effect[] {
  return [...scheduling(planner, spec), ...catching(spec)];
}
