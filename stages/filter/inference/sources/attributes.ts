// What a function's attributes say about its parameters.

import type { Callable, Parameter } from "../../../../ir-schema/declarations.js";
import { takesObject } from "../../../../ir-schema/queries/declaration-queries.js";

/** The arguments of each attribute of this name. */
function argumentsOf({ attributes = [] }: Pick<Parameter, "attributes">, wanted: string): string[][] {
  return attributes.flatMap(({ name, message }) => (name === wanted && message ? [message.split(/\s*,\s*/)] : []));
}

/** An attribute counts from 1, and a method's object is its first. */
function parameterAt(callable: Callable, number: string | undefined): Parameter | undefined {
  const hasObject = takesObject(callable) || callable.kind === "constructor";
  return callable.parameters[Number(number) - 1 - Number(hasObject)];
}

export interface Access {
  /** `read_only`, `write_only`, `read_write` or `none`. */
  readonly mode: string;
  readonly counter: Parameter | undefined;
}

export function accessOf(callable: Callable, pointer: Parameter): Access | undefined {
  const [mode, , size] = argumentsOf(callable, "access").find(([, at]) => parameterAt(callable, at) === pointer) ?? [];
  return mode === undefined ? undefined : { mode: mode.replace(/^__|__$/g, ""), counter: parameterAt(callable, size) };
}

/** The name in a `counted_by` on a parameter or a field. */
export function countedByAttribute(subject: Pick<Parameter, "attributes">): string | undefined {
  return argumentsOf(subject, "counted_by")[0]?.[0];
}

export function isNonNull(callable: Callable, pointer: Parameter): boolean {
  const names = (each: string) => each === "all" || parameterAt(callable, each) === pointer;
  return (
    pointer.attributes?.some(({ name }) => name === "nonnull") || argumentsOf(callable, "nonnull").flat().some(names)
  );
}
