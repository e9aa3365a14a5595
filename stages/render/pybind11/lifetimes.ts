import { nameWords } from "../../filter/name-words.js";
import type { CallSpec, Passed } from "./overloads.js";
import type { Planner } from "./planner.js";
import type { ResultCrossing } from "./results.js";
import { pointsOutward } from "./value-types.js";

/** A free function with such a name stores its pointer somewhere that has no Python object. */
const STORING_VERBS: ReadonlySet<string> = new Set([
  "set",
  "add",
  "register",
  "install",
  "attach",
  "subscribe",
  "push",
]);

/** The arguments that the object, or the library, may go on pointing to. */
function keptArguments(planner: Planner, { self, declaration }: CallSpec, passed: readonly Passed[]): Passed[] {
  if (!self) {
    const stores = nameWords(declaration?.name ?? "").some((word) => STORING_VERBS.has(word));
    const isInterface = ({ parameter: { type } }: Passed) =>
      type.kind === "pointer" && planner.index.traitsOf(type.pointee)?.polymorphic;
    return stores ? passed.filter(isInterface) : [];
  }
  if (self.access === "read") return [];
  const references = pointsOutward(planner, self.record);
  const isCopy = declaration?.kind === "constructor" && ["copy", "move"].includes(declaration.constructorKind);
  const isOperator = declaration !== undefined && "operator" in declaration;
  return passed.filter(({ crossing: { lends } }) => {
    if (lends === "const-reference")
      return references && self.access === "construct" && (!isCopy || self.record.traits?.triviallyDestructible);
    return lends === "pointer" || (lends === "reference" && references && !isOperator);
  });
}

function ruleExtras(
  { binding, self }: CallSpec,
  position: (each: Passed) => number,
  passed: readonly Passed[],
): string[] {
  const numberOf = (name: string) => {
    const found = passed.find(({ parameter, crossing }) => parameter.name === name && crossing.input);
    return name === "return" ? 0 : name === "self" && self ? 1 : found && position(found) + 1;
  };
  return (binding?.keepAlive ?? []).flatMap(({ nurse, patient }) => {
    const pair = [numberOf(nurse), numberOf(patient)];
    return pair.includes(undefined) ? [] : [`py::keep_alive<${pair.join(", ")}>()`];
  });
}

/** The attributes that keep objects alive for as long as C++ may use them, and keep const objects unchanged. */
export function lifetimeExtras(
  planner: Planner,
  spec: CallSpec,
  passed: readonly Passed[],
  result: ResultCrossing,
): string[] {
  const { self, binding } = spec;
  const visible = passed.filter(({ crossing }) => crossing.input);
  const position = (each: Passed) => visible.indexOf(each) + (self ? 1 : 0);
  const attribute = (name: string, positions: readonly number[]) =>
    `bindline::${name}<${positions.filter((each) => each < 64).join(", ")}>()`;
  const extras: string[] = [];

  const returnsPointers = passed.some(({ crossing }) => crossing.output?.holdsPointers);
  const hasParent = self !== undefined || visible.some(({ crossing }) => crossing.lends);
  const own = result.policy === "reference_internal" && !hasParent ? "copy" : result.policy;
  const policy = binding?.returnPolicy ?? own ?? (returnsPointers ? "reference" : undefined);
  if (policy) extras.push(`py::return_value_policy::${policy}`);

  const view =
    binding?.returnPolicy || self?.access === "construct"
      ? undefined
      : (result.view ?? (returnsPointers ? "view" : undefined));
  const isObject = ({ crossing, parameter }: Passed) =>
    crossing.lends && (view === "borrows" || crossing.input?.declared !== "bindline::CString" || parameter.attributes);
  const bound = ({ parameter }: Passed) => parameter.attributes?.some(({ name }) => name === "lifetimebound");
  const sources = self ? [0, ...visible.filter(bound).map(position)] : visible.filter(isObject).map(position);
  if (view && (sources.length > 0 || view === "const_view")) extras.push(attribute(view, sources));

  const kept = keptArguments(planner, spec, visible).map(position);
  if (kept.length > 0 || passed.some(({ crossing }) => crossing.retained))
    extras.push(attribute(self ? "keeps" : "keeps_forever", kept));
  const written = [
    ...(self?.access === "write" ? [0] : []),
    ...visible.filter(({ crossing }) => crossing.writes).map(position),
  ];
  if (written.length > 0) extras.push(attribute("writes", written));
  return [...extras, ...ruleExtras(spec, position, passed)];
}
