// Plans the function templates that are deduced when a kernel compiles.

import type { TemplateDeclaration } from "../../../ir-schema/declarations.js";
import { isCallable, signatureOf, takesObject } from "../../../ir-schema/queries/declaration-queries.js";
import { innermostType, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import { globalName } from "../../../ir-schema/syntax/type-spelling.js";
import { docstringOf } from "../common/docstrings.js";
import { concerning, Refusal } from "../common/outcomes.js";
import { parameterNames } from "../common/python-names.js";
import { cType } from "./c-types.js";
import type { BoundRecord, NumbaPlanner } from "./numba-planner.js";
import { dictionary, PythonCall, Tuple } from "./python-data.js";
import { shimSource, storeResult } from "./shims.js";
import { crossingOf, selfParameter, slotOf } from "./signatures.js";

/** A pack takes up to this many arguments. */
const LONGEST_PACK = 8;

/** A function template as shims with `$A0`, `$R` and so on for the types, which the module fills in for each call. */
export function planTemplate(planner: NumbaPlanner, template: TemplateDeclaration, owner?: BoundRecord): PythonCall {
  const { pattern } = template;
  if (
    !isCallable(pattern) ||
    pattern.kind === "constructor" ||
    pattern.kind === "conversion" ||
    pattern.operator !== undefined ||
    pattern.variadic
  ) {
    throw new Refusal("uninstantiated-template", "only a named function or method is deduced when a kernel compiles");
  }
  const object = owner && takesObject(pattern) ? [selfParameter(owner, !pattern.const)] : [];
  const last = pattern.parameters.at(-1);
  const pack = last?.type.spelling.endsWith("...")
    ? Array.from({ length: LONGEST_PACK }, () => ({ ...last, default: { text: "" } }))
    : undefined;
  const parameters = [...object, ...(pack ? [...pattern.parameters.slice(0, -1), ...pack] : pattern.parameters)];
  const names = parameterNames({ parameters });
  const planned = parameters.map((parameter, position) => {
    const crossing = crossingOf(parameters, position, (type) => type.kind === "record" || type.kind === "dependent");
    const dependent = typesWithin(crossing.held).some(({ kind }) => kind === "dependent");
    const spec = dependent
      ? undefined
      : concerning(`parameter ${names[position]}`, () => cType(planner, crossing.held));
    const slot = dependent
      ? { cxx: `\${A${position}}`, size: `\${A${position}_size}` }
      : slotOf(planner, crossing.held);
    // Parameters written alike have one type, which a literal or an output takes from the others.
    const shared =
      dependent && !pack && crossing.held.kind === "dependent"
        ? innermostType(crossing.held).spelling.replace(/^const /, "")
        : `#${position}`;
    const data = dictionary({
      name: names[position],
      type: spec,
      mode: crossing.mode === "in" ? undefined : crossing.mode,
      default: parameter.default && "by C++",
      pattern: dependent ? shared : undefined,
    });
    // A `$` in a C++ name is no placeholder.
    return {
      slot: dependent ? slot : { ...slot, cxx: slot.cxx.replaceAll("$", "$$$$") },
      data,
      argument: crossing.argument(`a${position}`),
    };
  });
  const name = owner ? planner.speller.qualified(template).replace(/^.*::/s, "") : globalName(template.qualifiedName);
  const callee = (
    object.length > 0 ? `a0->template ${name}` : owner ? `${owner.cxx}::template ${name}` : name
  ).replaceAll("$", "$$$$");
  const required = parameters.findIndex((each) => each.default);
  const counts = Array.from({ length: parameters.length + 1 }, (_, count) => count).slice(
    required < 0 ? parameters.length : required,
  );
  const form = (count: number) => {
    const given = planned.slice(0, count);
    const call = `${callee}<\${ARGUMENTS}>(${given
      .slice(object.length)
      .map(({ argument }) => argument)
      .join(", ")})`;
    const shim = { symbol: "$SYMBOL", parameters: given.map(({ slot }) => slot) };
    const valued = shimSource("cuda", {
      ...shim,
      result: { cxx: "$R", size: "$R_size" },
      statement: storeResult("$R", `($R)(${call})`),
    });
    return new Tuple([call, valued, shimSource("cuda", { ...shim, statement: `${call};` })]);
  };
  return new PythonCall("_bindline.template", [], {
    signature: `<${template.parameters.map((each) => each.name).join(", ")}>${signatureOf(pattern)}`,
    names: template.parameters.map((each) => each.name),
    parameters: planned.map(({ data }) => data),
    cooperative: template.binding?.cooperative,
    doc: docstringOf(template) || undefined,
    forms: new Map(counts.map((count) => [count, form(count)])),
  });
}
