// The crossing of an enum or a number that may be given as a string.

import { enumeratorValues } from "../../../../../ir-schema/queries/declaration-queries.js";
import { bareType } from "../../../../../ir-schema/queries/type-queries.js";
import { pythonString } from "../../../common/literals.js";
import type { Choice } from "../../model/crossing.js";
import { named, union, verbatim } from "../../model/python-types.js";
import { convert } from "../../values/value-types.js";
import type { ParameterSite, PlannedParameter } from "../call-spec.js";

function choicesOf({ planner, parameter: { type, binding } }: ParameterSite): Choice[] {
  const given = binding?.strings ?? false;
  const own = given === true ? planner.index.enumOf(bareType(type)) : undefined;
  const entries = own ? enumeratorValues(own) : Object.entries<string | number>(given === true ? {} : given || {});
  return entries.map(([text, value]) => ({
    text,
    value: typeof value === "number" || /^-?\d+$/.test(value) ? { number: value } : { variable: value },
  }));
}

/** Undefined for a parameter that no rule gives strings. */
export function namedCrossing(site: ParameterSite): PlannedParameter | undefined {
  const choices = choicesOf(site);
  if (choices.length === 0) return undefined;
  const type = bareType(site.parameter.type);
  const conversion = convert(site.planner, type, "in");
  site.planner.features.add("named-values");
  const strings = named("typing", "Literal", ...choices.map(({ text }) => verbatim(pythonString(text))));
  return {
    crossing: { kind: "named", type, choices },
    input: { type: union(conversion.type, strings), rank: conversion.rank },
  };
}
