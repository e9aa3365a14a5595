// Reads default arguments.
import type { DefaultArgument } from "../../../ir-schema/declarations.js";
import type { AstNode } from "../../../ir-schema/dump.js";
import { isTemplateParameterNode } from "../../../ir-schema/queries/dump-nodes.js";
import { bareType } from "../../../ir-schema/queries/type-queries.js";
import { isIdentifier, tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import { cxxSpelling, globalName, spellArguments } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import type { Reading } from "../reading.js";
import { cxxName, type Entity, probeScope, scopeChain } from "../symbols/entities.js";
import { lookup } from "../symbols/lookup.js";
import { isResolved, siteOf } from "../types/type-sites.js";
import { askConstant, literalValue } from "./constants.js";
import { readTemplateArguments } from "./read-template.js";

/** Replaces each name that starts a qualified name, where `replacement` has something for it. */
export function replaceNames(text: string, replacement: (name: string) => string | undefined): string {
  const tokens = tokenize(text);
  let result = "";
  let copied = 0;
  tokens.forEach((token, index) => {
    const leads = isIdentifier(token.text) && !["::", ".", "->"].includes(tokens[index - 1]?.text ?? "");
    const replaced = leads ? replacement(token.text) : undefined;
    if (replaced === undefined) return;
    result += text.slice(copied, token.start) + replaced;
    copied = token.end;
  });
  return result + text.slice(copied);
}

/** In a specialization, a default argument is still the template's text. */
export function substituteTemplateParameters(reading: Reading, text: string, entity: Entity): string {
  const owners = [entity, ...scopeChain(siteOf(entity).scope)].filter(
    ({ template, instantiated }) => template && instantiated,
  );
  return replaceNames(text, (name) => {
    for (const owner of owners) {
      const index =
        owner.template?.node.inner?.filter(isTemplateParameterNode).findIndex((each) => each.name === name) ?? -1;
      const argument = readTemplateArguments(reading, owner)[index];
      if (!argument) continue;
      const spelled = spellArguments([argument], cxxSpelling);
      // `unsigned int()` is no expression.
      return argument.kind === "type" && /[ *]/.test(spelled.replace(/<.*>/s, ""))
        ? `decltype(static_cast<${spelled}>(*(${spelled} *)0))`
        : spelled;
    }
    return undefined;
  });
}

function qualifyNames(reading: Reading, text: string, scope: Entity): string {
  return replaceNames(text, (name) => {
    const found = lookup(scope, name, reading.types.basesOf, ({ node }) => node.kind !== "CXXConstructorDecl");
    if (found?.node.kind !== "EnumConstantDecl") return (found && cxxName(found)) || undefined;
    const holder = found.parent?.parent;
    return holder && globalName(holder.parent ? `${holder.qualifiedName}::${name}` : name);
  });
}

/** A default's text, and its value if it is a constant. `isSpelled` asks for an expression that compiles anywhere. */
export function readDefault(
  reading: Reading,
  node: AstNode,
  type: Type,
  entity: Entity,
  isSpelled: boolean,
): DefaultArgument {
  if (reading.raw) {
    const value = literalValue(node.value, type, reading);
    return { text: node.value ?? "...", ...(value !== undefined && { value }) };
  }
  const text = node.initializer ?? "...";
  if (entity.dependent || !isResolved(type) || node.initializer === undefined) return { text };
  const { scope } = siteOf(entity);
  const substituted = substituteTemplateParameters(reading, text, entity);
  const target = cxxSpelling(bareType(type));
  const braced = text.startsWith("{");
  const converted = braced ? `__bindline::same<${target}>${substituted}` : `static_cast<${target}>(${substituted})`;
  const writable = type.kind === "reference" && !type.rvalue && !type.referent.const;
  const value = writable ? undefined : askConstant(reading, probeScope(scope), converted, bareType(type));
  if (value !== undefined) return { text, value };
  if (!isSpelled) return { text };
  const expression = (braced ? target : "") + qualifyNames(reading, substituted, scope);
  const problem = reading.probes.check("void", `(void)static_cast<${cxxSpelling(type)}>(${expression});`);
  return problem === "" ? { text, expression } : { text };
}
