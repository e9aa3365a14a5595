// Looks up what the names in a macro's expansion stand for.

import { append } from "../../../ir-schema/collections.js";
import type { Macro } from "../../../ir-schema/dump.js";
import { isFunctionNode, isRecordNode } from "../../../ir-schema/queries/dump-nodes.js";
import { typesWithin } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { readCallable } from "../declarations/read-callable.js";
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
  initializedBy({ name, location }: Macro): string | undefined {
    const wanted = squeezed(name.replace(/_(STATIC_)?(INIT\w*|DEFAULTS?|ZERO|EMPTY|NULL)$/i, ""));
    const alias = this.reading.table.global.members.find(
      (each) => isAliasEntity(each) && squeezed(each.name) === wanted,
    );
    const above = ({ node }: Entity) => node.location?.file === location.file && node.location.line <= location.line;
    const record =
      this.records.find((each) => squeezed(each.name) === wanted) ??
      this.records.filter(above).findLast((each) => squeezed(name).includes(squeezed(each.name)));
    return alias?.name ?? (record && this.reading.types.probeName(record));
  }
}
