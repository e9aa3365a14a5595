// What `using Base::Base` gives a class.

import type { Callable, Declaration } from "../../../ir-schema/declarations.js";
import { childrenOfKind, hasFlag } from "../../../ir-schema/queries/dump-nodes.js";
import { bareType, builtinType, isNameable } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import type { Reading } from "../reading.js";
import { cxxName, type Entity, isReachable } from "../symbols/entities.js";
import { siteOf } from "../types/type-sites.js";
import { addCall } from "./deduce-calls.js";
import { tryCall } from "./try-call.js";

/** The constructors of the standard's exceptions, containers and pairs that Python has values for. */
const STANDARD_CONSTRUCTORS: readonly Readonly<Record<string, string>>[] = [
  { text: "const ::std::string &" },
  { elements: "::std::initializer_list<value_type>" },
  { count: "size_type" },
  { count: "size_type", value: "const value_type &" },
  { first: "const first_type &", second: "const second_type &" },
];

/** They are deleted if another base or a field has no default constructor. */
export function inheritsOnlyDeleted(reading: Reading, using: Entity, base: Type | undefined): boolean {
  const derived = using.parent;
  if (!derived || using.dependent || reading.raw || !isReachable(derived) || hasFlag(derived.node, "isAbstract"))
    return false;
  const members = (base?.kind === "record" && reading.table.types.get(base.name)?.members) || [];
  const answers = members
    .filter(({ node, access }) => node.kind === "CXXConstructorDecl" && access === "public")
    .map((each) =>
      childrenOfKind(each.node, "ParmVarDecl").map(({ type }) => reading.types.resolve(type ?? "", siteOf(each))),
    )
    .filter((types) => types.every(isNameable) && types.some((type) => bareType(type).spelling !== base?.spelling))
    .map((types) => types.map((type) => `__bindline::value<${cxxSpelling(type)}>()`).join(", "))
    .map((values) =>
      reading.probes.aside(() =>
        reading.probes.type(
          { kind: "outsider" },
          `decltype(::new (__bindline::place{}) ${cxxName(derived)}(${values}))`,
        ),
      ),
    );
  return answers.length > 0 && answers.every((answer) => answer === null);
}

/** The dump has no members of a base from outside the kept files, so its usual constructors are tried. */
export function deduceInheritedConstructors(reading: Reading, declared: ReadonlyMap<Entity, Declaration>): void {
  for (const [entity, using] of declared) {
    if (using.kind !== "using" || !using.inheritsConstructors || entity.dependent || !entity.parent) continue;
    if (using.from?.kind !== "record" || using.from.declaration || !isReachable(entity.parent)) continue;
    const name = entity.parent.name.replace(/<.*/s, "");
    for (const signature of STANDARD_CONSTRUCTORS) {
      const model: Callable = {
        id: "",
        kind: "constructor",
        constructorKind: "other",
        name,
        qualifiedName: `${entity.parent.qualifiedName}::${name}`,
        location: using.location,
        explicit: !("elements" in signature),
        result: builtinType("void"),
        parameters: Object.keys(signature).map((each) => ({ name: each, type: builtinType("void") })),
      };
      const call = tryCall(reading, { entity, model, types: Object.values(signature) });
      if (typeof call === "object") addCall(using, call);
    }
  }
}
