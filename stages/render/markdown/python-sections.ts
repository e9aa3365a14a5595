// The sections of a reference of the Python API.

import { withExampleHeading } from "../common/docstrings.js";
import { attributeLines, functionLines } from "../pyi/stubs.js";
import { type PyType, spellType } from "../python/model/python-types.js";
import type { Entry, PyScope } from "../python/model/scopes.js";
import { codeBlock, heading, inlineCode, listItem, plain, type Section } from "./text.js";

const spell = (type: PyType) => spellType(type);

function entrySections(entry: Entry, scope: PyScope, depth: number): Section[] {
  const section = (name: string, lines: readonly string[], doc: string, items: readonly string[] = []): Section => ({
    title: heading(scope.dotted(name), depth),
    code: codeBlock("python", lines.join("\n")),
    doc: plain(withExampleHeading(doc)),
    items,
  });
  switch (entry.kind) {
    case "function": {
      const lines = functionLines(
        { ...entry, overloads: entry.overloads.map((each) => ({ ...each, doc: "" })) },
        spell,
      );
      return [section(entry.name, lines, [...new Set(entry.overloads.flatMap(({ doc }) => doc || []))].join("\n\n"))];
    }
    case "attribute":
      return [section(entry.name, attributeLines({ ...entry, doc: "" }, scope, spell), entry.doc)];
    case "enum": {
      const items = entry.enumerators.map(({ name, value, doc }) => listItem(inlineCode(`${name} = ${value}`), doc));
      return [section(entry.name, [`class ${entry.name}(enum.${entry.base})`], entry.doc, items)];
    }
    case "scope": {
      const { kind, name, module, bases, doc } = entry.scope;
      const line =
        kind === "module"
          ? `import ${module}`
          : `class ${name}${bases.length > 0 ? `(${bases.map(spell).join(", ")})` : ""}`;
      return [section(name, [line], doc), ...pythonSections(entry.scope, depth + 1)];
    }
    default:
      return [];
  }
}

export function pythonSections(scope: PyScope, depth = 0): Section[] {
  return scope.entries.flatMap((entry) => entrySections(entry, scope, depth));
}
