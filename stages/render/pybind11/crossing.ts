import type { Binding } from "../../../ir-schema/bindings.js";
import type { Parameter } from "../../../ir-schema/declarations.js";
import type { Planner } from "./planner.js";
import type { PyType } from "./python-types.js";

/** One parameter in its call. */
export interface ParameterSite {
  readonly planner: Planner;
  readonly parameter: Parameter;
  /** Its variable in the lambda. */
  readonly variable: string;
  /** The parameter that tells how many elements it points to, and that one's variable. */
  readonly counter?: { readonly parameter: Parameter; readonly variable: string };
  /** The object that the call makes may go on pointing to a converted argument. */
  readonly retains: boolean;
  readonly binding?: Binding;
}

/** How one C++ parameter crosses from Python. */
export interface Crossing {
  /** What Python passes. Absent for a parameter that is not in the signature. */
  readonly input?: {
    /** The C++ type of the lambda's parameter. */
    readonly declared: string;
    readonly type: PyType;
    readonly rank: number;
    /** Tells what it takes, where its rank and type do not. */
    readonly key?: string;
    readonly noConvert?: boolean;
  };
  /** Statements before the call. */
  readonly before?: readonly string[];
  /** The argument, made from an expression for the lambda's parameter. */
  argument(value: string): string;
  /** What it adds to the result. */
  readonly output?: {
    readonly cxx: string;
    readonly value: string;
    readonly type: PyType;
    readonly holdsPointers?: boolean;
  };
  /** C++ gets an address inside the Python object. */
  readonly lends?: "pointer" | "reference" | "const-reference";
  readonly writes?: boolean;
  readonly retained?: boolean;
  readonly isCallback?: boolean;
}
