// Makes a class of what an entry of `Uses` reaches, though it is private or lies outside the kept files.

import type { AstNode } from "../../../ir-schema/dump.js";
import { hasFlag, isRecordNode } from "../../../ir-schema/queries/dump-nodes.js";
import { canBeReached } from "../../../ir-schema/queries/standard-types.js";
import { hiddenSpelling } from "../../../ir-schema/syntax/hidden-types.js";
import { globalName } from "../../../ir-schema/syntax/type-spelling.js";
import { GLOBAL } from "../questions.js";
import { type Entity, isReachable, isTypeEntity, scopeChain } from "../symbols/entities.js";
import { OF_USES } from "../symbols/symbol-table.js";
import type { ReadingBase } from "../unit-state.js";

/** A class that is not reached stays foreign. `"open"` waits for an answer. */
export type Reached = Entity | "open" | undefined;

/** Only a program's uses say which of the many such classes it needs. */
export const followsUses = ({ unit, isC }: ReadingBase) => unit.followsUses === true && !isC;

/** Whether a program that has an object of the class reaches its public bases, fields and elements too. */
export function leadsOn(reading: ReadingBase, record: Entity): boolean {
  return followsUses(reading) && record.instantiated && !record.dependent && !record.isDetail && isReachable(record);
}

/** Gives a type that is not public a spelling that any code may use. */
export function spellIfHidden(reading: ReadingBase, entity: Entity, hasHiddenArgument: boolean): void {
  const isHidden = hasHiddenArgument || !isReachable(entity);
  if (
    isHidden &&
    followsUses(reading) &&
    entity.spelledAs === undefined &&
    !/\((unnamed|anonymous) [^n]/.test(entity.qualifiedName)
  )
    entity.spelledAs = hiddenSpelling(entity.qualifiedName);
}

function withMembers(entity: Entity): Entity[] {
  return [entity, ...[...entity.members, ...entity.specializations].flatMap(withMembers)];
}

/** Makes a type public, with the classes around it. They are read again, since the compiler can now be asked more. */
export function expose(reading: ReadingBase, entity: Entity): void {
  const hidden = scopeChain(entity).filter((each) => each.access !== "public" && isTypeEntity(each));
  for (const each of hidden) spellIfHidden(reading, each, false);
  const outermost = hidden.at(-1);
  if (!outermost || hidden.some(({ spelledAs }) => !spelledAs)) return;
  for (const each of hidden) Object.assign(each, { access: "public", isExposed: true, isReached: true });
  reading.table.unread.push(...withMembers(outermost));
}

/** The template of a foreign specialization, unless the compiler cannot show that. `suffix` has its arguments. */
export function reachTemplate({ table, probes }: ReadingBase, name: string, suffix: string): Reached {
  if (name.includes("<") || !canBeReached(name + suffix)) return undefined;
  const answer = probes.instance(globalName(name + suffix), "struct", true);
  if (answer === undefined) return "open";
  return typeof answer === "string" ? undefined : table.foreignTemplate(name.split("::"), OF_USES, []);
}

function enterPlain({ table }: ReadingBase, name: string, node: AstNode, depth: number): Entity | undefined {
  const scope = table.namespaceAt(name.split("::").slice(0, -1));
  // Its functions may be defined after it, where this node does not show them. So they are checked like a template's.
  table.declareForeign(node, scope, { depth, ids: new Map(), instantiated: true, isReached: true });
  return table.types.get(name);
}

/** A foreign class or enum that lies in a namespace, and is no specialization. An empty base is not worth the question. */
export function reachPlain(reading: ReadingBase, name: string, depth: number, isBase: boolean): Reached {
  const { probes } = reading;
  if (name.includes("<") || !canBeReached(name)) return undefined;
  const cxx = globalName(name);
  const facts = probes.values(GLOBAL, `empty ${cxx}`, [`sizeof(${cxx})`, `__is_empty(${cxx})`]);
  if (facts === undefined) return "open";
  if (facts === null || (isBase && facts[1] === 1n)) return undefined;
  const node = probes.definition(name);
  if (node === undefined) return "open";
  const isWhole = typeof node !== "string" && (!isRecordNode(node) || hasFlag(node, "completeDefinition"));
  return isWhole ? enterPlain(reading, name, node, depth) : undefined;
}
