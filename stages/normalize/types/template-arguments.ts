// Reads the arguments that clang prints for a specialization.

import { toInteger } from "../../../ir-schema/queries/declaration-queries.js";
import { hasFlag, isTemplateParameterNode } from "../../../ir-schema/queries/dump-nodes.js";
import { cxxSpelling, globalName, spellArguments } from "../../../ir-schema/syntax/type-spelling.js";
import type { Segment } from "../../../ir-schema/syntax/type-syntax.js";
import type { TemplateArgument, Type } from "../../../ir-schema/types.js";
import { GLOBAL } from "../questions.js";
import type { Entity } from "../symbols/entities.js";
import type { ReadingBase } from "../unit-state.js";
import { isResolved, type TypeSite, UNRESOLVED, unknown } from "./type-sites.js";

const FIRST_CLANG_TO_HIDE_DEFAULTS = 17;
const HOLDS_ELEMENTS = /^(std|__gnu_cxx)::|^boost::(optional|\w+_ptr)$/;

export class ArgumentReader {
  /** clang prints an explicit specialization's arguments as written, even in a canonical type. These are the real ones. */
  readonly respelled = new Map<string, () => TemplateArgument[]>();
  /** The names that the compiler takes for no type. As a template's argument, one is a value or a template. */
  readonly otherNames = new Set<string>();
  private readonly required = new Map<Entity, number | undefined>();

  constructor(
    private readonly reading: ReadingBase,
    private readonly typeOf: (text: string, site: TypeSite) => Type,
  ) {}

  /**
   * Whether clang prints default arguments depends on its version and on how a specialization was first written. One
   * type must have one name, so the compiler is asked which of them can go.
   */
  argumentsOf(
    segment: Segment,
    name: string,
    template: Entity | undefined,
    site: TypeSite,
  ): TemplateArgument[] | undefined {
    const { probes, raw, provenance } = this.reading;
    const texts = segment.arguments ?? [];
    // Python is given the elements of a container or a pair, and not the arguments of any other template.
    const reach = site.reach && HOLDS_ELEMENTS.test(name) ? "object" : undefined;
    const list =
      this.respelled.get(`${name}<${texts}>`)?.() ??
      texts.map((text) => this.argumentOf(name, text, { ...site, embedded: false, reach }));
    const printsAll = Number(provenance.compiler.match(/\d+/)?.[0]) < FIRST_CLANG_TO_HIDE_DEFAULTS;
    const least = Math.min(list.length, (template && this.requiredBy(template)) ?? (printsAll ? 0 : list.length));
    if (list.some((each) => each.kind === "type" && !isResolved(each.type))) return undefined;
    const spell = (count: number) => `${globalName(name)}<${spellArguments(list.slice(0, count), cxxSpelling)}>`;
    const same = list.map((_, count) =>
      raw || count < least
        ? null
        : probes.values(GLOBAL, `same ${spell(count)}, ${spell(list.length)}`, [
            `__is_same(${spell(count)}, ${spell(list.length)})`,
          ]),
    );
    if (same.includes(undefined)) return undefined;
    const shortest = same.findIndex((answer) => answer?.[0] === 1n);
    return shortest < 0 ? list : list.slice(0, shortest);
  }

  /** How many of its parameters come before the first default. Undefined if they are not known. */
  private requiredBy(template: Entity): number | undefined {
    if (!this.required.has(template)) {
      const lists = template.nodes.map((node) => node.inner?.filter(isTemplateParameterNode) ?? []);
      const firsts = lists.map((list) => list.findIndex((each) => hasFlag(each, "defaultArg")));
      const isKnown = template.node.inner?.some(isTemplateParameterNode);
      this.required.set(template, isKnown ? Math.min(...firsts.filter((index) => index >= 0)) : undefined);
    }
    return this.required.get(template);
  }

  /** clang prints the arguments of an explicit specialization as its namespace has written them: `std::hash<string>`. */
  private argumentOf(template: string, text: string, site: TypeSite): TemplateArgument {
    const { probes, raw } = this.reading;
    const argument = this.argument(text, site);
    const path = template.split("::").slice(0, -1);
    const isUnnamed = argument.kind === "template" && path.length > 0 && !template.includes("<") && !raw;
    const canonical = isUnnamed ? probes.aside(() => probes.type({ kind: "namespace", path }, text)) : undefined;
    return canonical ? this.argument(canonical, site) : argument;
  }

  argument(text: string, site: TypeSite): TemplateArgument {
    if (text === "true" || text === "false") return { kind: "value", spelling: text, value: text === "true" };
    const digits = text.match(/^(-?\d+)[UL]*$/)?.[1];
    if (digits) return { kind: "value", spelling: text, value: toInteger(BigInt(digits)) };
    if (/^([-\d&']|[LuU]8?'|nullptr$|\((?!unnamed|anonymous|lambda))/.test(text))
      return { kind: "value", spelling: text };
    const type = this.typeOf(text, site);
    if (type.kind !== "unknown" || !this.otherNames.has(type.spelling)) return { kind: "type", type };
    const { spelling } = type;
    const isValue = this.reading.probes.values(GLOBAL, `value ${spelling}`, [globalName(spelling)]);
    if (isValue === undefined) return { kind: "type", type: unknown(UNRESOLVED) };
    return isValue
      ? { kind: "value", spelling, value: toInteger(BigInt.asIntN(64, isValue[0] ?? 0n)) }
      : { kind: "template", spelling };
  }
}
