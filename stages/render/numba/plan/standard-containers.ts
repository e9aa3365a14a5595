// Makes classes of the standard's containers that are no arrays to Numba, such as a map or a vector of vectors.

import type { Declaration, Parameter, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { declaredType, typesOf } from "../../../../ir-schema/queries/declaration-queries.js";
import { isStandardContainer } from "../../../../ir-schema/queries/standard-types.js";
import {
  builtinType,
  isNameable,
  referenceTo,
  typeArguments,
  typesWithin,
  withConst,
} from "../../../../ir-schema/queries/type-queries.js";
import type { SpelledBuiltin } from "../../../../ir-schema/syntax/type-spelling.js";
import type { NamedType, Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { freeName } from "../../common/python-names.js";
import type { Invocation } from "../model/calls.js";
import type { BoundRecord, Destination } from "../model/statements.js";
import { addOverload } from "./callables.js";
import { cursorSteps } from "./containers.js";
import { canBeReturned, convertedValue } from "./converted-values.js";
import { selfParameter } from "./crossings.js";
import type { NumbaPlanner } from "./planner.js";
import { planResult } from "./signatures.js";
import { classKey, isRemapped } from "./types.js";

export interface StandardContainer {
  readonly owner: BoundRecord;
  readonly type: NamedType;
  /** The first declaration that uses it, which is left out if the container does not compile. */
  readonly user: Declaration;
}

const [VOID, BOOL] = [builtinType("void"), builtinType("bool")];
const SIZE: SpelledBuiltin = { ...builtinType("unsigned long"), cxx: "std::size_t" };
const isMap = ({ name }: NamedType) => /^std::(unordered_)?map</.test(name);
const isSet = ({ name }: NamedType) => /^std::(unordered_)?set</.test(name);
const succeeds = (work: () => unknown) => !(attempt(work) instanceof Refusal);

/** The key and the value of a map, or else the element. */
const heldIn = (type: NamedType) => typeArguments(type).slice(0, isMap(type) ? 2 : 1);

function needsClass(planner: NumbaPlanner, type: NamedType): boolean {
  if (!isStandardContainer(type.name) || planner.records.has(classKey(type))) return false;
  const converted = attempt(() => convertedValue(planner, type));
  const isArray = converted && !(converted instanceof Refusal) && canBeReturned(converted);
  if (isArray || !isNameable(type) || isRemapped(planner, type.name)) return false;
  return heldIn(type).every((each) => succeeds(() => planResult(planner, referenceTo(withConst(each)))));
}

function declare(planner: NumbaPlanner, type: NamedType, user: Declaration): StandardContainer {
  const cxx = type.name.replaceAll("basic_string<char>", "string").replaceAll("std::", "");
  const pathOf = (text: string) => `std.${text.match(/\w+/g)?.join("_")}`;
  const short = pathOf(cxx.replace(/\w+::/g, ""));
  const path = planner.has(short) ? freeName(pathOf(cxx), planner) : short;
  const record: RecordDeclaration = {
    id: classKey(type),
    kind: "record",
    tag: "class",
    name: type.name,
    qualifiedName: type.name,
    cxx: type.cxx,
    location: user.location,
    layout: planner.index.layoutOf(type) ?? { size: 1, align: 1 },
    traits: { destructible: true, copyable: planner.index.isCopyable(type) },
    members: [],
  };
  const owner = { record, path, isValue: false };
  planner.claim(path, "_RECORD_SYMBOLS");
  planner.add({ kind: "record", bound: owner, doc: "" });
  planner.records.set(record.id, owner);
  return { owner, type, user };
}

/** Those that the bound declarations use, each after the ones that it holds. */
export function declareStandardContainers(planner: NumbaPlanner): StandardContainer[] {
  const { index, screening } = planner;
  const declared: StandardContainer[] = [];
  for (const user of planner.abilities.hasHeap ? index.all : []) {
    const types = user.kind === "record" ? [] : typesOf(user).flatMap(typesWithin).toReversed();
    for (const type of types.filter((each) => each.kind === "record"))
      if (needsClass(planner, type) && !screening.objection(user) && index.isAccessible(user))
        declared.push(declare(planner, type, user));
  }
  return declared;
}

/** Binds the members of one container, as far as its elements allow. */
class MemberBinder {
  constructor(
    private readonly planner: NumbaPlanner,
    private readonly container: StandardContainer,
  ) {}

  private add(destination: Destination, parameters: readonly Parameter[], result: Type, invocation: Invocation): void {
    const { owner, user } = this.container;
    const signature = { subject: { id: user.id }, name: owner.path, parameters, result, invocation, givesPart: true };
    attempt(() => addOverload(this.planner, destination, signature));
  }

  private taking(writes: boolean, named: Readonly<Record<string, Type>>): Parameter[] {
    const own = Object.entries(named).map(([name, type]) => ({ name, type: referenceTo(withConst(type)) }));
    return [selfParameter(this.container.owner, writes), ...own];
  }

  private method(name: string, result: Type, named: Readonly<Record<string, Type>> = {}): void {
    const { owner } = this.container;
    this.add({ owner, method: name }, this.taking(true, named), result, { kind: "member", name });
  }

  /** `at` raises for a wrong index or key. */
  private subscript(key: Type, value: Type): void {
    const { index } = this.planner;
    const { owner, type } = this.container;
    const at: Invocation = { kind: "member", name: "at" };
    for (const destination of [{ operator: "getitem" }, { owner, method: "at" }])
      this.add(destination, this.taking(false, { key }), referenceTo(withConst(value)), at);
    if (!index.isAssignable(value) || !index.isCopyable(value)) return;
    const stores: Invocation = isMap(type)
      ? { kind: "member", name: "insert_or_assign" }
      : { kind: "assign", target: at };
    this.add({ operator: "setitem" }, this.taking(true, { key, value }), VOID, stores);
  }

  private constructors(): void {
    const { owner } = this.container;
    const { record } = owner;
    const lists = [[], ...(record.traits?.copyable ? [[{ ...selfParameter(owner, false), name: "items" }]] : [])];
    for (const parameters of lists)
      this.add({ owner, method: "__init__" }, parameters, declaredType(record), { kind: "construct", record });
  }

  bind(): void {
    const { planner } = this;
    const { owner, type } = this.container;
    const [first = VOID, second = VOID] = heldIn(type);
    const isKeyed = isMap(type) || isSet(type);
    const adds = isSet(type) ? "insert" : "push_back";
    this.constructors();
    this.method("size", SIZE);
    this.method("empty", BOOL);
    this.method("clear", VOID);
    if (isKeyed) for (const name of ["count", "erase"]) this.method(name, SIZE, { key: first });
    if (!isMap(type) && planner.index.isCopyable(first)) this.method(adds, VOID, { value: first });
    if (isMap(type)) this.subscript(first, second);
    else if (/^std::(vector|deque)</.test(type.name)) this.subscript(SIZE, first);

    const cursor = { record: owner.record, isValue: false, by: isMap(type) ? "keys" : "counted-range" } as const;
    const steps = attempt(() => cursorSteps(planner, owner, cursor, referenceTo(withConst(first))));
    planner.add({
      kind: "container",
      owner,
      length: "size",
      membership: isKeyed ? "count" : undefined,
      iteration: steps instanceof Refusal ? undefined : { cursor, steps },
      adds: isMap(type) ? "setitem" : adds,
    });
  }
}

export function bindStandardContainer(planner: NumbaPlanner, container: StandardContainer): void {
  new MemberBinder(planner, container).bind();
}
