// Joins the several sightings of one declaration.
import type { Declaration } from "../declarations.js";
import type { Diagnostic } from "../ir.js";
import { callsOf, formatLocation, isCallable, isScope } from "../queries/declaration-queries.js";

/** What may differ between two sightings of one declaration without their being in conflict. */
const INCIDENTAL: ReadonlySet<string> = new Set([
  ...["location", "doc", "heading", "written", "attributes", "binding", "defined", "singleUnit", "hiddenFriend"],
  ...[
    "default",
    "initializer",
    "text",
    "declaration",
    "targets",
    "invalid",
    "unchecked",
    "friends",
    "calls",
    "comparable",
    "elementType",
    "closure",
  ],
]);

/** The part of a declaration that two translation units must agree on. */
function essence(declaration: Declaration): string {
  if (declaration.kind === "template" || declaration.kind === "namespace") return "";
  // Whether a defaulted member throws is worked out only in a unit that uses it.
  const own = isCallable(declaration) ? { result: declaration.result.spelling } : declaration;
  return JSON.stringify(own, (key, value) => {
    if (key === "members") return value.filter(({ kind }: Declaration) => kind === "field");
    return INCIDENTAL.has(key) ? undefined : value;
  });
}

function isAnnouncement(declaration: Declaration): boolean {
  if (declaration.kind === "template")
    return declaration.pattern.kind === "record" && declaration.pattern.members.length === 0;
  if (declaration.kind === "enum") return declaration.enumerators.length === 0;
  if (declaration.kind === "variable") return !declaration.defined && declaration.value === undefined;
  return declaration.kind === "record" && declaration.noLayout === "incomplete";
}

function join(first: Declaration, second: Declaration, conflicts?: Diagnostic[]): Declaration {
  const [main, other] = isAnnouncement(first) && !isAnnouncement(second) ? [second, first] : [first, second];
  const joined = { ...main };
  if (!joined.doc && other.doc) joined.doc = other.doc;
  if (other.binding) joined.binding = { ...other.binding, ...joined.binding };
  if ((joined.kind === "template" || joined.kind === "using") && "calls" in other)
    joined.calls = [...new Map([...callsOf(other), ...callsOf(main)].map((call) => [call.id, call])).values()];
  if (conflicts && !isAnnouncement(other) && essence(main) !== essence(other)) {
    const message = `${main.qualifiedName} is defined differently than at ${formatLocation(main.location)}, which is kept`;
    conflicts.push({ severity: "warning", code: "conflicting-definitions", message, location: other.location });
  } else if (isScope(joined) && isScope(other)) {
    joined.members = joinRedeclarations([...joined.members, ...other.members], conflicts);
  } else if (isCallable(joined) && isCallable(other)) {
    if (other.defined) joined.defined = true;
    if (other.singleUnit) joined.singleUnit = true;
    if (joined.kind === "function" && other.kind === "function" && !other.hiddenFriend) delete joined.hiddenFriend;
    if (String(joined.executionSpaces) !== String(other.executionSpaces)) {
      joined.executionSpaces = [
        ...new Set([...(joined.executionSpaces ?? ["host" as const]), ...(other.executionSpaces ?? ["host" as const])]),
      ];
    }
    joined.parameters = joined.parameters.map((parameter, index) => {
      const twin = other.parameters[index];
      return {
        ...parameter,
        name: parameter.name || (twin?.name ?? ""),
        ...(!parameter.default && twin?.default && { default: twin.default }),
      };
    });
  }
  return joined;
}

/** Makes one entry of the declarations that share an id. Those that disagree are added to `conflicts`. */
export function joinRedeclarations(declarations: readonly Declaration[], conflicts?: Diagnostic[]): Declaration[] {
  const byId = new Map<string, Declaration>();
  for (const declaration of declarations) {
    const earlier = byId.get(declaration.id);
    byId.set(declaration.id, earlier ? join(earlier, declaration, conflicts) : declaration);
  }
  return [...byId.values()];
}
