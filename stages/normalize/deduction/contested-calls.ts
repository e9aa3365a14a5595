// The calls of a template that are tried past every limit, since another overload would take their numbers.
//
// Beside `Value(bool)`, a missing `Value(T)` does not make `Value(4)` raise. It makes it true.

import type { TemplateDeclaration } from "../../../ir-schema/declarations.js";
import { childrenOfKind, hasFlag, isFunctionNode } from "../../../ir-schema/queries/dump-nodes.js";
import type { Reading } from "../reading.js";
import { type Entity, isNamespace } from "../symbols/entities.js";
import { type Candidate, candidatesFor } from "./call-candidates.js";
import { readCallPattern } from "./call-patterns.js";

const TAKES_ANY_NUMBER = /^(const )?(bool|float|double|long double)( ?&+)?$/;
const TAKES_TRUTH = /^(const )?bool( ?&+)?$/;

const isConstructor = ({ pattern, node }: Entity) => (pattern?.node ?? node).kind === "CXXConstructorDecl";

/** The positions at which a namesake that is no template has a `bool` or a floating parameter. */
export function contestedPositions(template: Entity): number[] {
  const { parent, pattern, name } = template;
  if (!parent || !pattern || template.dependent || !isFunctionNode(pattern.node)) return [];
  // A namespace of mathematics has hundreds with floating parameters, whose bodies take long to compile.
  const contests = isNamespace(parent) ? TAKES_TRUTH : TAKES_ANY_NUMBER;
  const namesakes = isConstructor(template) ? parent.members.filter(isConstructor) : (parent.names.get(name) ?? []);
  return namesakes
    .filter(({ node, access }) => isFunctionNode(node) && access === "public" && !hasFlag(node, "explicitlyDeleted"))
    .flatMap(({ node }) =>
      childrenOfKind(node, "ParmVarDecl").flatMap((each, at) =>
        contests.test(each.desugaredType ?? each.type ?? "") ? at : [],
      ),
    );
}

export function contestedCalls(reading: Reading, entity: Entity, template: TemplateDeclaration): Candidate[] {
  const positions = contestedPositions(entity);
  const pattern = positions.length > 0 && readCallPattern(reading, entity, template);
  if (!pattern || pattern.parameters.some(({ core }) => core.kind === "class")) return [];
  const passesNumber = ({ types }: Candidate) =>
    positions.some(
      (at) => pattern.parameters[at]?.core.kind === "free" && /\b(bool|long|double)\b/.test(types[at] ?? ""),
    );
  return candidatesFor(pattern, () => [], {}).filter((each) => !each.mixed && passesNumber(each));
}
