// Looks up what the names in a macro's expansion stand for.

import { append } from "../../../ir-schema/collections.js";
import type { Macro } from "../../../ir-schema/dump.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { isFunctionNode, isRecordNode } from "../../../ir-schema/queries/dump-nodes.js";
import { typesWithin } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { READ_EARLY } from "../../../ir-schema/vocabulary.js";
import { readCallable } from "../declarations/read-callable.js";
import { GLOBAL } from "../questions.js";
import type { Reading } from "../reading.js";
import { type Entity, isAliasEntity, isNamespace, isTypeEntity } from "../symbols/entities.js";
import { siteOf } from "../types/type-sites.js";
import type { CallSite } from "./macro-body.js";

/** The words of a name, in any style, run together. */
function squeezed(name: string): string {
  return name
    .toLowerCase()
    .replace(/_(t|s|st|struct)$/, "")
    .replaceAll("_", "");
}

export class MacroNames {
  private recordsByField: Map<string, Entity[]> | undefined;

  constructor(private readonly reading: Reading) {}

  entities(name: string): Entity[] {
    return (this.reading.table.global.names.get(name) ?? []).filter(({ dependent, pattern }) => !dependent && !pattern);
  }

  /** The text with each name qualified that just one namespace has, and the global scope does not. */
  qualified(text: string): string {
    const { global } = this.reading.table;
    const namespaces = global.members.filter(isNamespace);
    return text.replace(/"(?:\\.|[^"\\])*"|(?<!::|\.|->|[\w'])[A-Za-z_]\w*/g, (word) => {
      const [only, ...others] = global.names.has(word) ? [] : namespaces.filter(({ names }) => names.has(word));
      return only && others.length === 0 ? `::${only.name}::${word}` : word;
    });
  }

  isType(name: string): boolean {
    const found = this.entities(name);
    return found.length > 0 && found.every((each) => isAliasEntity(each) || isTypeEntity(each));
  }

  resolve(written: string): Type {
    return this.reading.types.resolve(written, siteOf(this.reading.table.global));
  }

  /** The parameters of what a call names, if only one thing of that name can be called. */
  parametersOf({ callee, isMember }: CallSite): readonly Type[] | undefined {
    const fields = () => this.recordsWith([callee]).flatMap(({ names }) => names.get(callee) ?? []);
    const found = isMember
      ? fields()
      : this.entities(callee).filter((each) => !isTypeEntity(each) && !isAliasEntity(each));
    const [only] = found;
    if (!only || new Set(found.map(({ node }) => node.type)).size > 1) return undefined;
    if (isFunctionNode(only.node)) return readCallable(this.reading, only)?.parameters.map(({ type }) => type);
    return typesWithin(this.resolve(only.node.type ?? "")).find((each) => each.kind === "function")?.parameters;
  }

  /** Whether a call names what the kept files do not have, such as a function of the standard library. */
  isForeign({ callee, isMember }: CallSite): boolean {
    return !isMember && /^[A-Za-z_]\w*$/.test(callee) && !this.reading.table.global.names.has(callee);
  }

  /** The parameters of such a function. Undefined if it has overloads, or is built in. */
  foreignParametersOf({ callee }: CallSite): readonly Type[] | undefined {
    const { probes, types, table } = this.reading;
    const spelled = probes.aside(() => probes.type(GLOBAL, `__typeof__(${callee})`));
    const type = spelled ? types.fromCanonical(spelled, siteOf(table.global)) : undefined;
    return type?.kind === "function" ? type.parameters : undefined;
  }

  fieldType(name: string): Type | undefined {
    const types = new Set(this.recordsWith([name]).map(({ names }) => names.get(name)?.[0]?.node.type));
    const [only] = types;
    return types.size === 1 && only ? this.resolve(only) : undefined;
  }

  get records(): Entity[] {
    return [...this.reading.table.types.values()].filter(
      (each) =>
        isRecordNode(each.node) &&
        !each.dependent &&
        !each.instantiated &&
        each.members.length > 0 &&
        (!each.unnamed || each.unnamed === "typedef"),
    );
  }

  recordsWith(fields: readonly string[]): Entity[] {
    if (!this.recordsByField) {
      this.recordsByField = new Map();
      for (const record of this.records) {
        for (const name of record.names.keys()) append(this.recordsByField, name, record);
      }
    }
    return (this.recordsByField.get(fields[0] ?? "") ?? []).filter(({ names }) =>
      fields.every((name) => names.has(name)),
    );
  }

  spell(record: Entity): string {
    return this.reading.types.probeName(record);
  }

  recordOf(type: Type): Entity | undefined {
    return type.kind === "record" ? this.reading.table.types.get(type.name) : undefined;
  }

  /**
   * The structs, first those that share the longest run of letters with the start of a hint. With `isOneWanted`, there
   * are none unless one stands out, and has at least its first letters in common.
   */
  nearestByName(records: readonly Entity[], hints: readonly string[], isOneWanted = false): Entity[] {
    const shared = ({ name }: Entity, hint: string) =>
      [...squeezed(name)].findLastIndex((_, at, all) => squeezed(hint).startsWith(all.slice(0, at + 1).join("")));
    const score = (each: Entity) =>
      Math.max(
        ...hints.map(
          (hint) => shared(each, hint) + (squeezed(hint).includes(squeezed(each.name)) ? each.name.length : 0),
        ),
      );
    const sorted = records.toSorted((a, b) => score(b) - score(a));
    const [best, second] = sorted;
    const standsOut = best && score(best) > (second ? Math.max(score(second), 0) : 0);
    return isOneWanted && !standsOut ? [] : sorted;
  }

  /** The struct that an initializer is named after, or else one that ends just above it. */
  initializedBy({ name, location }: Macro): Answer<string> | undefined {
    const wanted = squeezed(name.replace(READ_EARLY.initializer, ""));
    const alias = this.reading.table.global.members.find(
      (each) => isAliasEntity(each) && squeezed(each.name) === wanted,
    );
    const namesake = this.records.find((each) => squeezed(each.name) === wanted);
    const value = alias?.name ?? (namesake && this.spell(namesake));
    if (value) return { value, evidence: "name", because: "it is named after that" };
    const above = ({ node }: Entity) => node.location?.file === location.file && node.location.line <= location.line;
    const near = this.records.filter(above).findLast((each) => squeezed(name).includes(squeezed(each.name)));
    return (
      near && { value: this.spell(near), evidence: "weak", because: "it stands below that, and has its name in it" }
    );
  }
}
