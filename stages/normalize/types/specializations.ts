// Instantiates class templates, within the limits.
import { INSTANTIATION_LIMITS } from "../../../ir-schema/config.js";
import type { AstNode } from "../../../ir-schema/dump.js";
import { globalName } from "../../../ir-schema/syntax/type-spelling.js";
import { type Entity, isAliasEntity, isNamespace } from "../symbols/entities.js";
import { type ReadingBase, warnOnce } from "../unit-state.js";

/** The depth of the classes that an entry of `Uses` names or returns. */
const DEPTH_OF_USES = 2;
/** How many farther ones are bound along with them, beside other modules. The rest come when a program reaches them. */
const MOST_AHEAD = 12;
/** An alias of a class with more members counts as several. */
const USUAL_MEMBERS = 40;

/** A `detail` is embedded out of sight. A class is only `named` by an alias, by a template, or by a member of another specialization. */
export type Need = "embedded" | "detail" | "used" | "named";

/** Instantiates class specializations as types name them, within the limits. */
export class Instantiator {
  private readonly requested = new Set<string>();
  private readonly ahead = new Set<string>();
  private hasManyAliases: boolean | undefined;
  private most = Number.POSITIVE_INFINITY;

  constructor(private readonly reading: ReadingBase) {}

  /**
   * Whether the library has more aliases of specializations than can be bound in time. Then a class is instantiated only
   * for ordinary code, for an entry of `Uses`, or as a part of another.
   */
  get isSparing(): boolean {
    this.hasManyAliases ??= this.countsManyAliases();
    return this.hasManyAliases;
  }

  private countsManyAliases(): boolean {
    const { config, table } = this.reading;
    const templates = [...table.types.values()].filter(({ pattern }) => pattern);
    const membersOf = ({ pattern }: Entity) => pattern?.node.inner?.filter(({ name }) => name).length ?? 0;
    const weights = new Map(templates.map((each) => [each.name, Math.max(1, membersOf(each) / USUAL_MEMBERS)]));
    const countIn = (scope: Entity): number =>
      scope.members.reduce((sum, each) => {
        if (isNamespace(each)) return sum + countIn(each);
        return sum + ((isAliasEntity(each) && weights.get(each.node.type?.match(/(\w+)</)?.[1] ?? "")) || 0);
      }, 0);
    return config["Max Eager Aliases"] !== undefined && countIn(table.global) > config["Max Eager Aliases"];
  }

  /** From now on only so many more are instantiated, and the rest is no cause for a warning. */
  allowOnly(count: number): void {
    const limit = this.reading.config["Max Specializations"] ?? INSTANTIATION_LIMITS["Max Specializations"];
    this.most = Math.min(this.requested.size + count, limit);
  }

  private withinLimits(name: string, depth: number): boolean {
    if (this.requested.size >= this.most) return false;
    const limits = { ...INSTANTIATION_LIMITS, ...this.reading.config };
    const shown = name.length > 120 ? `${name.slice(0, 120)}...` : name;
    if (depth > limits["Max Instantiation Depth"]) {
      const message = `stopped instantiating at ${shown}: it is more than ${limits["Max Instantiation Depth"]} specializations away from ordinary code; raise the limit with --max-instantiation-depth`;
      warnOnce(this.reading, "instantiation-depth", message);
      return false;
    }
    if (this.requested.size < limits["Max Specializations"]) return true;
    const message = `stopped instantiating at ${shown}: there are more than ${limits["Max Specializations"]} specializations; raise the limit with --max-specializations`;
    warnOnce(this.reading, "instantiation-count", message);
    return false;
  }

  private admits(name: string, depth: number, need: Need): boolean {
    const { boundElsewhere } = this.reading;
    if (boundElsewhere?.has(`record:${name}`)) return true;
    if (this.isSparing && need === "named") return false;
    if (!boundElsewhere) return this.withinLimits(name, depth);
    if (depth <= DEPTH_OF_USES || need === "embedded" || need === "detail" || this.isSparing) return true;
    if (this.ahead.size < MOST_AHEAD) this.ahead.add(name);
    return this.ahead.has(name);
  }

  /** The specialization with its members, `"limit"` past a limit, or undefined while the question is open. */
  instantiate(template: Entity, name: string, depth: number, need: Need = "used"): Entity | "limit" | undefined {
    const { table, probes, raw } = this.reading;
    const qualifiedName = template.qualifiedName + name.slice(template.name.length);
    const known = table.types.get(qualifiedName);
    if (known) return known;
    if (raw || !(this.requested.has(qualifiedName) || this.admits(qualifiedName, depth, need))) return "limit";
    this.requested.add(qualifiedName);
    const keyword = template.pattern?.node.keyword ?? "struct";
    const answer = probes.instance(globalName(qualifiedName), keyword);
    if (answer === undefined) return undefined;
    const failed: AstNode = { kind: "ClassTemplateSpecializationDecl", keyword };
    const node = typeof answer === "string" ? failed : answer;
    const failure = typeof answer === "string" ? answer : undefined;
    return table.specialize(template, node, { name, depth, failure, ids: new Map(), isDetail: need === "detail" });
  }
}
