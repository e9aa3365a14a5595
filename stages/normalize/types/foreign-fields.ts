// Asks for the fields of the C structs from outside the kept files that functions take by pointer, such as `timeval`.

import type { ExternalType } from "../../../ir-schema/ir.js";
import { isCFile } from "../../../ir-schema/queries/standard-types.js";
import { arrayShape, isNameable, targetType } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { GLOBAL, type Probes } from "../questions.js";
import { isResolved } from "./type-sites.js";

/** So many structs deep: a `stat` holds a `timespec`. */
const DEEPEST = 2;

export class ForeignFields {
  /** How a probe names each foreign struct. */
  readonly spellings = new Map<string, string>();
  private readonly asked = new Map<string, () => void>();
  private readonly found = new Map<string, NonNullable<ExternalType["fields"]>>();

  constructor(
    private readonly probes: Probes,
    private readonly externals: ReadonlyMap<string, ExternalType>,
    private readonly read: (canonical: string) => Type,
  ) {}

  /** For the struct that a pointer leads to. No other type depends on the answers. */
  ask(type: Type): void {
    if (type.kind === "pointer") this.probes.aside(() => this.askOf(type, 1));
  }

  private askOf(type: Type, depth: number): void {
    const target = targetType(type) ?? arrayShape(type).element;
    if (target.kind === "pointer") this.askOf(target, depth);
    if (target.kind !== "record" || target.name.includes("::") || isCFile(target) || depth > DEEPEST) return;
    const [cxx, traits] = [this.spellings.get(target.name), this.externals.get(target.name)?.traits];
    if (!cxx || !traits?.aggregate || !traits.triviallyCopyable) return;
    const key = `${depth} ${target.name}`;
    const repeat = this.asked.get(key) ?? this.probes.repeatable(() => this.readFields(target.name, cxx, depth));
    this.asked.set(key, repeat);
    repeat();
  }

  private readFields(name: string, cxx: string, depth: number): void {
    // A name with an underscore is the system's own business.
    const names = this.probes.fieldNames(cxx)?.filter((each) => !each.startsWith("_")) ?? [];
    const fields = names.flatMap((field) => {
      const answer = this.probes.type(GLOBAL, `__typeof__(((${cxx} *)0)->${field})`);
      const type = answer ? this.read(answer) : undefined;
      if (type) this.askOf(type, depth + 1);
      return type && isResolved(type) && isNameable(type) ? [{ name: field, type }] : [];
    });
    if (fields.length > 0) this.found.set(name, fields);
  }

  withFields(type: ExternalType): ExternalType {
    const fields = this.found.get(type.name);
    return fields ? { ...type, fields } : type;
  }
}
