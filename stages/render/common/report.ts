// The report of what was bound and what was not.
import type { DeclarationKind, Location } from "../../../ir-schema/declarations.js";
import type { Provenance } from "../../../ir-schema/ir.js";
import { callsOf, displayName, isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { GENERATED_MARK } from "../../system/output-folder.js";
import { type IgnoreReason, type Outcomes, SKIP_REASONS, type SkipReason } from "./outcomes.js";

interface Entry {
  readonly id: string;
  readonly kind: DeclarationKind;
  readonly name: string;
}

export interface Skip extends Entry {
  readonly location: Location;
  readonly reason: SkipReason;
  readonly message: string;
  readonly hint: string;
}

/** What became of every declaration but namespaces: each is in exactly one of `bound`, `skipped` and `ignored`. */
export interface Report {
  readonly about: string;
  readonly module: string;
  /** The public functions, methods and constructors with the templates and macros of such. A class template counts once. */
  readonly functions: { readonly declared: number; readonly bound: number };
  /** How many headers were kept, and which of those that they include were not. */
  readonly headers?: Provenance["files"];
  readonly skipped: Skip[];
  /** The declarations that are bound, and of which a part is left out. */
  readonly partial: Skip[];
  readonly ignored: (Entry & { readonly reason: IgnoreReason })[];
  readonly bound: (Entry & { readonly as: string })[];
}

export function makeReport(index: IrIndex, outcomes: Outcomes, module: string): Report {
  const functions = { declared: 0, bound: 0 };
  const report: Report = {
    about: GENERATED_MARK,
    module,
    functions,
    ...(index.ir.provenance.files && { headers: index.ir.provenance.files }),
    skipped: [],
    partial: [],
    ignored: [],
    bound: [],
  };
  const isImported = (id: string) => index.ir.imports?.some(({ types }) => Object.hasOwn(types, id));
  const shown = new Set(index.ir.imports?.flatMap((each) => [...each.shown, ...(each.added ?? [])]));
  const joined = new Set(index.ir.imports?.flatMap((each) => each.unbound));
  // A call that the config asks for has an entry of its own.
  const requested = new Set(Object.values(index.ir.instantiated ?? {}));
  for (const declaration of index.all.flatMap((each) => [
    each,
    ...callsOf(each).filter(({ id }) => requested.has(id)),
  ])) {
    const outcome = outcomes.get(declaration);
    if (!outcome || declaration.kind === "namespace") continue;
    // The report of the other module has these.
    const lineage = [declaration, ...index.scopesOf(declaration)];
    if (!shown.has(declaration.id) && lineage.some(({ id }) => isImported(id) || joined.has(id))) continue;
    const { id, kind, location, binding } = declaration;
    const entry = { id, kind, name: displayName(declaration) };
    const skip = (reason: SkipReason, message: string): Skip => ({
      ...entry,
      location,
      reason,
      message,
      hint: SKIP_REASONS[reason],
    });
    if (outcome.status === "bound") report.bound.push({ ...entry, as: outcome.as });
    else if (outcome.status === "ignored") report.ignored.push({ ...entry, reason: outcome.reason });
    else report.skipped.push(skip(outcome.reason, outcome.message));
    const loss = outcome.status === "bound" ? outcomes.lossOf(declaration) : undefined;
    if (loss) report.partial.push(skip(loss.reason, loss.message));
    if (binding?.omitted?.part) {
      const lost = binding.omitted.part === "overrides" ? "overridden" : "overridden, copied or default-constructed";
      report.partial.push(skip(binding.omitted.reason, `it cannot be ${lost}: ${binding.omitted.detail}`));
    }
    for (const call of callsOf(declaration)) {
      const { reason, detail } = call.binding?.omitted ?? {};
      if (reason === "bindline-fault")
        report.partial.push(skip(reason, `it cannot be called as ${displayName(call)}: ${detail}`));
    }
    const fromTemplate = lineage.some((each) => "specialization" in each || "deduced" in each);
    const isFunction =
      isCallable(declaration) ||
      declaration.kind === "template" ||
      (declaration.kind === "macro" && declaration.parameters);
    if (!isFunction || fromTemplate || outcome.status === "ignored") continue;
    functions.declared += 1;
    functions.bound += Number(outcome.status === "bound");
  }
  return report;
}

export function reportFileName(module: string): string {
  return `${module}.report.json`;
}

/** JSON with one entry on each line. */
export function printReport(report: Report): string {
  const print = (value: unknown) =>
    Array.isArray(value) && value.length > 0
      ? `[\n${value.map((entry) => `    ${JSON.stringify(entry)}`).join(",\n")}\n  ]`
      : JSON.stringify(value);
  return `{\n${Object.entries(report)
    .map(([key, value]) => `  "${key}": ${print(value)}`)
    .join(",\n")}\n}\n`;
}
