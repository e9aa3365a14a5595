// Prints the statements that fill a module or class.

import type { ImportedModule } from "../../../ir-schema/ir.js";
import { cxxTypeName } from "../../../ir-schema/queries/declaration-queries.js";
import { bareType } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { cxxString } from "../common/literals.js";
import { braced, call, docLiteral, type Expression, optionalDoc, type Statement } from "../cxx/code.js";
import { constantName } from "../cxx/constants.js";
import type { AttributeEntry, AttributeSource, Protocol } from "../python/model/entries.js";
import type { Entry, PyScope, SubscriptEntry } from "../python/model/scopes.js";
import { bufferStatement, identityStatement } from "./class-protocols.js";
import { constantObject, constructions, definition, functionObject, namedObject } from "./functions.js";
import type { ModuleNames } from "./library.js";

function accessorStatement(
  names: ModuleNames,
  name: string,
  doc: string,
  { get, set, holder, call: through }: AttributeSource & { kind: "accessors" },
): Expression {
  const [plain, setter] = [functionObject(names, get), set && functionObject(names, set)];
  const getter = through ? call("bindline::calling", plain, functionObject(names, through)) : plain;
  if (holder === "class")
    return call("bindline::define_static", "scope", name, getter, setter ?? "bindline::none()", docLiteral(doc));
  return call(
    holder === "object" ? "scope.def_property" : "scope.def_variable",
    name,
    getter,
    setter ?? "bindline::none()",
    optionalDoc(doc),
  );
}

function constantStatement(
  names: ModuleNames,
  name: string,
  { constant, named }: AttributeSource & { kind: "constant" },
  doc: string | undefined,
): Expression {
  const cxx = named && constantName(names, named);
  const statement = call("scope.def_constant", name, cxx ? namedObject(constant, cxx) : constantObject(constant), doc);
  // Another compiler may not define it.
  return cxx && named.declaration.kind === "macro"
    ? { ...statement, ifDefined: named.declaration.qualifiedName }
    : statement;
}

/** What a `bindline::Scope` is made from. */
export function scopeArguments(path: string, from?: ImportedModule): string {
  return ["m", ...[...(from ? [from.package ?? "", from.module] : []), path].map(cxxString)].join(", ");
}

const moduleObject = ({ path }: PyScope) => `bindline::Scope(${scopeArguments(path)})`;

function attributeStatement(
  names: ModuleNames,
  scope: PyScope,
  { name: own, doc, source }: AttributeEntry,
): Expression {
  const name = cxxString(own);
  switch (source.kind) {
    case "constant":
      // Only a class has somewhere to put a constant's docstring.
      return constantStatement(names, name, source, scope.record && optionalDoc(doc));
    case "class":
      return call("scope.set", name, `bindline::Scope(${scopeArguments(source.path, source.from)})`);
    case "integer-class":
      return call("scope.set", name, "bindline::as_handle(&PyLong_Type)");
    case "plain-field": {
      const { declaration, exposed } = source.place;
      const address = `&${exposed ? names.exposing(declaration) : "Self"}::${names.speller.memberName(declaration)}`;
      const plain = source.writable ? "scope.def_readwrite" : "scope.def_readonly";
      return call(source.isViewed ? `scope.def_container<${source.writable}>` : plain, name, address, optionalDoc(doc));
    }
    case "accessors":
      return accessorStatement(names, name, doc, source);
    case "config-expression":
      return names.library.handWritten.attribute(name, source.code);
    case "opencv-dtypes":
      return call("scope.set", name, "bindline::opencv::dtype_table()");
  }
}

function rangeStatement(names: ModuleNames, { begin, end, isWhole }: Protocol & { kind: "range" }): Expression {
  const ends = [begin, end].map((each) => names.speller.call(each, "self", []));
  return call(`bindline::define_range<${cxxSpelling(bareType(begin.result))}>`, "scope", {
    parameters: ["void *object"],
    body: [
      `auto &self = *static_cast<${begin.const ? "const " : ""}Self *>(object);`,
      `return bindline::ends_of(self, ${ends.join(", ")}, ${isWhole});`,
    ],
  });
}

function heldRangeStatement(names: ModuleNames, { accessor, iterator }: Protocol & { kind: "held-range" }): Expression {
  return call(`bindline::define_range<${cxxSpelling(iterator)}>`, "scope", {
    parameters: ["void *object"],
    body: [
      `auto &self = *static_cast<${accessor.const ? "const " : ""}Self *>(object);`,
      `return bindline::ends_in<${cxxSpelling(iterator)}>(${names.speller.call(accessor, "self", [])});`,
    ],
  });
}

const listed = (fields: readonly string[]) => braced(fields.map(cxxString)) ?? "{}";

/** It wraps the constructors that the class has by then. */
export const keywordStatement = ({ fields }: Protocol & { kind: "keyword-constructor" }) =>
  call("bindline::keyword_constructor", "scope", listed(fields.map(({ name }) => name)));

function protocolStatements(names: ModuleNames, protocol: Protocol): Expression[] {
  switch (protocol.kind) {
    case "implicit-copy":
      return constructions(names, protocol);
    case "keyword-constructor":
      return [...constructions(names, protocol), keywordStatement(protocol)];
    case "forwarding":
      return [
        call(
          "bindline::forward_members",
          "scope",
          cxxString(protocol.arrow),
          `typeid(${cxxTypeName(protocol.target)})`,
        ),
      ];
    case "number":
      return [call("bindline::operate_as_number", "scope", cxxString(protocol.number), listed(protocol.operators))];
    case "container-alias":
      return [
        call(
          "bindline::define_container_alias",
          "scope",
          cxxString(protocol.name),
          `{${protocol.parts.map(cxxString).join(", ")}}`,
        ),
      ];
    case "standard-containers":
      return [call("bindline::define_containers", "scope")];
    case "delete":
      return [call("bindline::define_delete", "scope", cxxString(protocol.name))];
    case "c-helper":
      return [call(`bindline::define_${protocol.name}`, "scope")];
    case "static-twin":
      return [call("bindline::fall_back_on_static", "scope", cxxString(protocol.name), cxxString(protocol.staticName))];
    case "fixed-methods":
      return [call("bindline::warn_of_overriding", "scope", listed(protocol.names))];
    case "range":
      return [rangeStatement(names, protocol)];
    case "held-range":
      return [heldRangeStatement(names, protocol)];
    case "from-sequence":
      return protocol.lengths.map((length) => call("bindline::from_sequence", "typeid(Self)", String(length)));
    case "from-list":
      return [call("bindline::from_list", "scope")];
    case "starts-as":
      return protocol.heads.map((head) => call("bindline::starts_as", "scope", `typeid(${cxxTypeName(head)})`));
    case "layout": {
      const fields = protocol.fields.map(
        ({ offset, kind, size, count }) => `{${offset}, {'${kind}', ${size}}${count > 1 ? `, ${count}` : ""}}`,
      );
      return [call("bindline::lay_out", "scope", `sizeof(Self) == ${protocol.size}`, braced(fields) ?? "{}")];
    }
    case "zeroed":
      return [call("bindline::zeroed", "scope", String(protocol.size), listed(protocol.fields))];
    case "spread":
      return [
        call(
          "bindline::define_spread",
          "scope",
          cxxString(protocol.name),
          listed(protocol.parts),
          String(protocol.parameters !== undefined),
        ),
      ];
    case "no-equality":
      return [call("bindline::refuse_comparing", "scope")];
    case "templates":
      return protocol.hints.map(({ name, cxx, parameters, deducible }) =>
        call(
          "bindline::note_template",
          "scope",
          cxxString(name),
          `{${cxxString(cxx)}, ${cxxString(parameters)}, ${deducible}}`,
        ),
      );
    case "pickle":
      return [call("bindline::pickle_fields", "scope", listed(protocol.fields))];
    case "pickle-state":
      return [call("bindline::pickle_state", "scope")];
    case "attributes":
      return [call("bindline::take_any_attribute", "scope")];
    case "identity":
      return [identityStatement(names, protocol)];
    case "buffer":
      return [bufferStatement(names, protocol)];
    case "needs-module":
      return [call("bindline::module_named", cxxString(protocol.name))];
    case "no-pickle":
      return [call("bindline::refuse_pickling", "scope")];
    case "repr-of-fields":
      return [call("bindline::repr_fields", "scope", listed(protocol.fields))];
    case "repr-of-str":
      return [call("bindline::repr_from_str", "scope")];
    case "copy":
      return [call("bindline::copyable<Self>", "scope")];
    case "no-iteration":
      return [call("scope.set", '"__iter__"', "bindline::none()")];
    case "hide":
      return [call("scope.set", cxxString(protocol.name), "bindline::none()")];
    case "indexable":
      return [call("bindline::indexable", "scope", String(protocol.counted))];
    case "closable":
      return [call("bindline::closable", "scope")];
    // These come with the definition of their class.
    case "no-constructor":
    case "native":
    case "pointer":
    case "iterator":
    case "character":
    case "ref":
    case "box":
    case "vector":
    case "map":
      return [];
  }
}

export function entryStatements(names: ModuleNames, scope: PyScope, entry: Entry): Statement[] {
  switch (entry.kind) {
    case "function":
      return entry.overloads.map((overload) => ({
        subject: overload.subject,
        weight: 1,
        expression: definition(names, entry, overload),
      }));
    case "attribute":
      return [
        {
          subject: entry.subject,
          weight: entry.source.kind === "accessors" ? 1 : 0.2,
          expression: attributeStatement(names, scope, entry),
        },
      ];
    case "protocol":
      return protocolStatements(names, entry.protocol).map((expression) => ({
        subject: entry.subject,
        weight: 0.2,
        expression,
      }));
    case "config-code":
      return [{ weight: 1, expression: `{\n${entry.text.trimEnd()}\n}` }];
    case "module-alias":
      return [
        {
          weight: 0.2,
          expression: call("bindline::alias_module", "scope", cxxString(entry.name), moduleObject(entry.module)),
        },
      ];
    case "shown":
    case "subscript":
    case "enum":
    case "scope":
    case "heading":
    case "config-stub":
      return [];
  }
}

const namesOtherScopes = (scope: PyScope, entry: Entry) =>
  scope.kind === "exception" && entry.kind === "attribute" && entry.form === "function-alias";

/** The statements for everything in a scope but its types, in header order. Those of `deferred` replace an entry's own. */
export function scopeStatements(
  names: ModuleNames,
  scope: PyScope,
  deferred: ReadonlyMap<Entry, Statement[]>,
): Statement[] {
  return scope.entries.flatMap(
    (entry) => deferred.get(entry) ?? (namesOtherScopes(scope, entry) ? [] : entryStatements(names, scope, entry)),
  );
}

function subscriptStatements({ name, cxx, isMethod, instances }: SubscriptEntry): Statement[] {
  return Array.from(instances, ([given, path]) => {
    const subscript = `{${cxxString(name)}, ${cxxString(cxx)}, ${isMethod}, ${cxxString(given)}}`;
    const [, around = "", own = ""] = path.match(/^(?:(.*)\.)?(.*)$/) ?? [];
    const instance = `bindline::Scope(m, ${cxxString(around)}).attr(${cxxString(own)})`;
    return { weight: 0.2, expression: call("bindline::add_subscript", "scope", subscript, instance) };
  });
}

/** The statements that must wait until all other scopes are filled. */
export function closingStatements(names: ModuleNames, scope: PyScope): Statement[] {
  return scope.entries.flatMap((entry) => {
    if (entry.kind === "subscript") return subscriptStatements(entry);
    if (entry.kind !== "shown") return namesOtherScopes(scope, entry) ? entryStatements(names, scope, entry) : [];
    const shown = braced(entry.names.map(cxxString));
    return [{ weight: 0.2, expression: call("bindline::show_names", "scope", moduleObject(entry.module), shown) }];
  });
}
