// The standard's iterators as results and parameters.

import type { Callable, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { type RangeMethods, rangeMethods, useOfPosition } from "../../../../ir-schema/queries/container-methods.js";
import { isCallable, isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import {
  bareType,
  isConst,
  nonReferenceType,
  referenceTo,
  targetType,
  typeArguments,
} from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import type { Effect } from "../model/calls.js";
import type { Protocol } from "../model/entries.js";
import { type PyType, tupleOf } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import { isContainer, noteElements } from "../values/containers.js";
import { RANK } from "../values/conversion.js";
import { iteratorClass } from "../values/glue.js";
import { requireNameable } from "../values/objects.js";
import { convert, givenToPython } from "../values/value-types.js";
import type { CallSpec, PlannedParameter, PlannedResult } from "./call-spec.js";
import { listEffects } from "./list-iterators.js";
import { DISCARDED } from "./results.js";

const isPair = (type: Type) => type.kind === "record" && type.template === "std::pair";

/** Throws a refusal if Python cannot be given its elements. */
function noteIterator(planner: Planner, type: Type, yielded: Type): PyType {
  const { index } = planner;
  const whole = nonReferenceType(yielded);
  const [key, value = whole] = isPair(whole) ? typeArguments(whole) : [];
  if (yielded.kind !== "reference") throw new Refusal("unsupported-type", `${type.spelling} gives no reference`);
  requireNameable(planner, type);
  if (key) givenToPython(planner, bareType(key));
  if (key && !index.isCopyable(key)) throw new Refusal("not-copyable", `${key.spelling} cannot be copied for Python`);
  givenToPython(planner, value.kind === "record" ? referenceTo(value) : value);
  const isWritable = !isConst(whole) && !isConst(value);
  const taken = attempt(() => convert(planner, value, "in"));
  const isAssignable =
    isWritable &&
    index.isAssignable(value) &&
    !(taken instanceof Refusal) &&
    !taken.holdsPointers &&
    value.kind !== "pointer";
  const isViewed = isWritable && isContainer(planner, value);
  if (isViewed) noteElements(planner, value);
  planner.iterators.set(type.spelling, { type, element: bareType(whole), isAssignable, isViewed });
  return iteratorClass(planner);
}

/** Undefined for any other parameter. C++ cannot move one that Python holds, so it takes none by a writable reference. */
export function iteratorCrossing(planner: Planner, declared: Type): PlannedParameter | undefined {
  const type = bareType(declared);
  const yielded = planner.index.iteratedType(type);
  if (!yielded || (declared.kind === "reference" && !isConst(declared.referent))) return undefined;
  return {
    crossing: { kind: "value", type, passed: "variable" },
    input: { type: noteIterator(planner, type, yielded), rank: RANK.object, key: type.spelling },
  };
}

/** The ranges of the class that such an iterator can lie in. */
function rangesFor(planner: Planner, record: RecordDeclaration, type: Type) {
  const isUsable = (method: Callable) => !planner.screening.objection(method) && method.access === undefined;
  return rangeMethods(planner.index, record).filter(
    ({ begin, end }) => bareType(begin.result).spelling === type.spelling && isUsable(begin) && isUsable(end),
  );
}

/** The methods that give the whole of a vector in which such an iterator can lie. */
function accessorsFor({ index, screening }: Planner, record: RecordDeclaration, type: Type): Callable[] {
  const [, container] = typeArguments(type);
  return [record, ...index.ancestors(record)]
    .flatMap(({ members }) => members.filter((each) => each.kind === "method"))
    .filter((each) => each.parameters.length === 0 && !each.static && isPublic(each) && !screening.objection(each))
    .filter(({ result }) => result.kind === "reference" && bareType(result).spelling === container?.spelling);
}

/** Without the ends of its range, nothing could tell when an iterator must raise. */
function requireRange(planner: Planner, record: RecordDeclaration | undefined, type: Type): void {
  const pairs = record ? rangesFor(planner, record, type) : [];
  const isWhole = ({ begin }: RangeMethods) => /^c?r?begin$/.test(planner.index.cxxName(begin));
  const ranges: (Protocol & { kind: "range" | "held-range" })[] = pairs.map((each) => ({
    kind: "range",
    ...each,
    isWhole: isWhole(each),
  }));
  for (const accessor of record && pairs.length === 0 ? accessorsFor(planner, record, type) : [])
    ranges.push({ kind: "held-range", accessor, iterator: type });
  if (!record || ranges.length === 0)
    throw new Refusal("unsupported-type", `it is an iterator, and no begin() and end() of that type give its range`);
  for (const protocol of ranges) {
    const methods: [Callable, ...Callable[]] =
      protocol.kind === "range" ? [protocol.begin, protocol.end] : [protocol.accessor];
    const [first] = methods;
    const { scope } =
      planner.classes.get(planner.index.ownerOf(first)?.id ?? "") ?? planner.classes.get(record.id) ?? {};
    const key = `${scope?.path} ${first.id} ${type.spelling}`;
    if (!scope || planner.ranges.has(key)) continue;
    planner.ranges.add(key);
    scope.entries.push({ kind: "protocol", protocol, subject: { id: first.id } });
    for (const each of methods) if (!each.virtual) planner.needSymbol(each);
  }
}

/** For an iterator, or a pair that holds one. It belongs to the first argument. */
export function iteratorResult(
  planner: Planner,
  { declaration, self, parameters }: CallSpec,
  result: Type,
): PlannedResult | undefined {
  const { index } = planner;
  const type = bareType(result);
  const parts = isPair(type) ? typeArguments(type) : [type];
  if (!parts.some((each) => index.iteratedType(each))) return undefined;
  // As with a `sort` of ranges, which is called for its effect.
  if (declaration && parameters.some(({ forwarded }) => forwarded)) {
    const why = "it is bound without its result, an iterator into a copy that ends with the call";
    planner.outcomes.bindsInPart(declaration, new Refusal("unsupported-type", why));
    return DISCARDED;
  }
  const owner = self?.record ?? index.recordOf(parameters[0] && targetType(parameters[0].type));
  const types = parts.map((each) => {
    const yielded = index.iteratedType(each);
    if (!yielded) return convert(planner, each, "out").type;
    const python = noteIterator(planner, each, yielded);
    requireRange(planner, owner, each);
    return python;
  });
  return { crossing: { kind: "plain", type }, type: isPair(type) ? tupleOf(types) : (types[0] as PyType) };
}

/** What is known of a standard container's own members. */
function standardEffects({ index }: Planner, callable: Callable): Effect[] {
  const type = bareType(callable.result);
  const parts = isPair(type) ? typeArguments(type) : [type];
  if (!callable.inheritedFrom || !parts.some((each) => index.iteratedType(each))) return [];
  const isSearch = /^(find|(lower|upper)_bound|equal_range)$/.test(index.cxxName(callable));
  return [{ kind: "gives-own-iterator" }, ...(isSearch ? [{ kind: "keeps-iterators" as const }] : [])];
}

/** Whether it reads through an iterator class of the library. */
function readsThrough({ index }: Planner, { declaration, invocation, self, parameters }: CallSpec): boolean {
  const target = invocation.kind === "assign" ? invocation.target : invocation;
  const symbol = declaration?.kind === "method" && parameters.length === 0 ? declaration.operator : undefined;
  if (!self || !(target.kind === "entry-part" || symbol === "*" || symbol === "->")) return false;
  return [self.record, ...index.ancestors(self.record)].some(({ members }) =>
    members.some((each) => each.kind === "method" && each.operator === "++"),
  );
}

export function iteratorEffects(planner: Planner, spec: CallSpec, result: PlannedResult): Effect[] {
  const { declaration, self } = spec;
  const general = [
    ...listEffects(planner, spec, result),
    ...(readsThrough(planner, spec) ? [{ kind: "needs-element" as const }] : []),
  ];
  if (!self || !declaration || !isCallable(declaration)) return general;
  return [
    ...general,
    ...standardEffects(planner, declaration),
    ...positionEffects(planner, declaration, self, spec.parameters),
  ];
}

function positionEffects(
  { index }: Planner,
  declaration: Callable,
  self: NonNullable<CallSpec["self"]>,
  parameters: CallSpec["parameters"],
): Effect[] {
  const isEnd = () =>
    rangeMethods(index, self.record).some(({ begin, end }) => declaration === begin || declaration === end);
  if (index.iteratedType(bareType(declaration.result)) && self.access === "write" && isEnd())
    return [{ kind: "keeps-iterators" }];
  const first = parameters[0] && bareType(parameters[0].type);
  const use = first && index.iteratedType(first) ? useOfPosition(index.cxxName(declaration)) : undefined;
  // `insert(first, last)` takes a range of another container.
  const takesRange = parameters.length === 2 && index.iteratedType(bareType((parameters[1] as { type: Type }).type));
  return use && !(use === "inserts" && takesRange) ? [{ kind: "takes-position", removes: use === "removes" }] : [];
}
