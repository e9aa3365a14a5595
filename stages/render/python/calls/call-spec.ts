// What the planning of a call starts from, and what it knows of each part along the way.

import type { Binding, ReturnPolicy } from "../../../../ir-schema/bindings.js";
import type { Declaration, Parameter } from "../../../../ir-schema/declarations.js";
import type { Role } from "../../../../ir-schema/meaning.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { carriesPointers } from "../../../../ir-schema/queries/pointer-holding.js";
import { ownershipOf } from "../../../../ir-schema/queries/standard-types.js";
import { arrayShape, referenceTo, withConst } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { Invocation, Receiver, ResultAccess } from "../model/calls.js";
import type { Crossing, LengthCheck, ResultCrossing } from "../model/crossing.js";
import type { PyType } from "../model/python-types.js";
import type { Planner } from "../planner.js";

/** A planned result. */
export interface PlannedResult {
  readonly crossing: ResultCrossing;
  readonly type: PyType;
  readonly policy?: ReturnPolicy;
  /** How it is tied to the arguments that it may point into. */
  readonly access?: ResultAccess;
}

/** Something that Python can call: a function, a method, a constructor, or an accessor. */
export interface CallSpec {
  readonly declaration?: Declaration;
  readonly invocation: Invocation;
  readonly parameters: readonly Parameter[];
  /** The C++ result type, or how the result crosses. */
  readonly result: Type | PlannedResult;
  readonly self?: Receiver;
  /** For a free operator: the parameter that `self` stands for. */
  readonly selfParameter?: Parameter;
  /** The form in which each variable that the object keeps is a `Ref`. */
  readonly takesRefs?: boolean;
  /** The form that leaves out the numbers which are taken for outputs, and returns them. */
  readonly returnsOutputs?: boolean;
  readonly binding?: Binding;
}

/** One parameter in its call. */
export interface ParameterSite {
  readonly planner: Planner;
  readonly parameter: Parameter;
  /** The check against the parameter that counts what it points to. */
  readonly counted?: LengthCheck;
  readonly binding?: Binding;
}

/** A parameter's crossing, with what that means for Python's signature and for lifetimes. */
export interface PlannedParameter {
  readonly crossing: Crossing;
  /** What Python passes. Absent for a parameter that is not in the signature. */
  readonly input?: {
    readonly type: PyType;
    readonly rank: number;
    /** Tells what it takes, where its rank and type do not. */
    readonly key?: string;
    readonly noConvert?: boolean;
    /** What the type does not say about what it takes. */
    readonly hint?: string;
  };
  /** What it adds to the result. */
  readonly output?: { readonly type: PyType; readonly holdsPointers?: boolean };
  /** C++ gets an address inside the Python object, or inside its elements. */
  readonly lends?: boolean;
  /** C++ gets the address of a converted copy. */
  readonly lendsCopy?: boolean;
  readonly writes?: boolean;
}

/** A planned parameter in its place. */
export interface Passed extends PlannedParameter {
  readonly parameter: Parameter;
  readonly name: string;
  /** `*` if it takes the arguments that are left, and `**` if the keywords. */
  readonly stars?: string;
}

/** The parameter of a setter. Whatever it points to is stored, and so must be kept by `keeper`. */
export function storedValue(type: Type, keeper: string, place: Pick<Declaration, "binding"> = {}): Parameter {
  const isConverted = type.kind === "record" && ownershipOf(type) !== "unique";
  const role = declarationAnswer(place, "role") ?? "single";
  const binding = {
    keptBy: carriesPointers(type) && keeper,
    text: true,
    role,
    textLengths: declarationAnswer(place, "textLengths"),
    format: declarationAnswer(place, "format"),
    copied: declarationAnswer(place, "copied"),
  };
  return { name: "value", type: isConverted ? referenceTo(withConst(type)) : type, binding };
}

/** The parameter as a rule for its role would make it. */
export function withRole(parameter: Parameter, role: Role): Parameter {
  return { ...parameter, binding: { ...parameter.binding, role } };
}

/** An array of pointers, which C fills where it lies. Its list is returned too. */
export function isFilledList({ crossing }: PlannedParameter): boolean {
  return (
    crossing.kind === "fixed-list" &&
    crossing.mode === "in-out" &&
    arrayShape(crossing.array).element.kind === "pointer"
  );
}
