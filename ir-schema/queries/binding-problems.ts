// Finds the names in a binding that lead nowhere.
import type { Callable, Declaration } from "../declarations.js";
import type { Ir } from "../ir.js";
import { didYouMean } from "../suggestions.js";
import { LIBRARY, referencedParameter } from "./answers.js";
import { functionsOf, walkDeclarations } from "./declaration-queries.js";
import type { ReferenceProblem } from "./references.js";

interface Stray {
  readonly key: string;
  readonly name: string;
  readonly known: readonly string[];
}

function straysOfCallable(callable: Callable): Stray[] {
  const { parameters, binding } = callable;
  const self = callable.kind === "function" || callable.static ? [] : ["self"];
  const check = (key: string, name: string | false | undefined, others: readonly string[] = []) =>
    !name || others.includes(name) || referencedParameter(parameters, name)
      ? []
      : [{ key, name, known: [...others, ...parameters.map((each) => each.name).filter(Boolean)] }];
  return [
    ...(binding?.keepAlive ?? [])
      .flatMap(({ nurse, patient }) => [nurse, patient])
      .flatMap((name) => check("keepAlive", name, ["return", ...self])),
    ...(binding?.pointsInto ?? []).flatMap((name) => check("pointsInto", name, self)),
    ...check("countedBy", binding?.countedBy),
    ...parameters.flatMap((each) => [
      ...check("count", each.binding?.count),
      ...(each.binding?.times ?? []).flatMap((factor) => (typeof factor === "string" ? check("times", factor) : [])),
      ...check("countedBy", each.binding?.countedBy),
      ...check("keptBy", each.binding?.keptBy, [LIBRARY, ...self]),
    ]),
  ];
}

function straysOfFields(members: readonly Declaration[]): Stray[] {
  const fields = members.filter(({ kind }) => kind === "field");
  const known = fields.map(({ name }) => name);
  return fields.flatMap(({ binding }) =>
    binding?.countedBy && !known.includes(binding.countedBy)
      ? [{ key: "countedBy", name: binding.countedBy, known }]
      : [],
  );
}

/** The parameters and fields that an edit names, and that are not there. */
export function bindingProblems({ declarations, config }: Ir): ReferenceProblem[] {
  // A rule is written onto all that it matches, and `filter` has checked that one of those has the name.
  const ruled = new Set(
    (config.Declarations ?? []).flatMap((rule) => [
      ...(rule.keep_alive ?? []).flatMap(({ nurse, patient }) => [nurse, patient]),
      ...(rule.points_into ?? []),
      rule.counted_by,
    ]),
  );
  return [...walkDeclarations(declarations)].flatMap(([declaration]) =>
    (declaration.kind === "record"
      ? straysOfFields(declaration.members)
      : functionsOf(declaration).flatMap(straysOfCallable)
    )
      .filter(({ name }) => !ruled.has(name))
      .map(({ key, name, known }) => ({
        declaration,
        message: `has no "${name}" for its ${key}${didYouMean(name, known)}`,
      })),
  );
}
