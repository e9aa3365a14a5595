// The stub lines of what no one declaration stands for.

import { STANDARD_CONTAINERS } from "../../../ir-schema/queries/standard-types.js";
import { freeName } from "../common/python-names.js";
import type { C_HELPERS, Protocol } from "../python/model/entries.js";
import { ANY, builtin, named, type PyType } from "../python/model/python-types.js";
import type { Spell } from "./stub-names.js";

function vectorStub(spell: Spell, self: string, element: string, comparable: boolean): string[] {
  const [int, slice, bool, iterable] = [
    builtin("int"),
    builtin("slice"),
    builtin("bool"),
    named("collections.abc", "Iterable"),
  ].map(spell);
  const overload = `@${spell(named("typing", "overload"))}`;
  const searching = [
    `def count(self, x: ${element}) -> ${int}: ...`,
    `def remove(self, x: ${element}) -> None: ...`,
    `def __contains__(self, x: ${element}, /) -> ${bool}: ...`,
  ];
  return [
    `def __init__(self, elements: ${iterable}[${element}] = ..., /) -> None: ...`,
    `def append(self, x: ${element}) -> None: ...`,
    "def clear(self) -> None: ...",
    `def extend(self, L: ${iterable}[${element}]) -> None: ...`,
    `def insert(self, i: ${int}, x: ${element}) -> None: ...`,
    `def pop(self, i: ${int} = ...) -> ${element}: ...`,
    ...[
      overload,
      `def __getitem__(self, index: ${int}, /) -> ${element}: ...`,
      overload,
      `def __getitem__(self, index: ${slice}, /) -> ${self}: ...`,
    ],
    `def __setitem__(self, index: ${int}, value: ${element}, /) -> None: ...`,
    `def __delitem__(self, index: ${int} | ${slice}, /) -> None: ...`,
    ...(comparable ? searching : []),
  ];
}

function mapStub(spell: Spell, key: string, value: string): string[] {
  const iterable = spell(named("collections.abc", "Iterable"));
  return [
    "def __init__(self) -> None: ...",
    `def keys(self) -> ${iterable}[${key}]: ...`,
    `def values(self) -> ${iterable}[${value}]: ...`,
    `def items(self) -> ${iterable}[${spell(builtin("tuple"))}[${key}, ${value}]]: ...`,
    `def __getitem__(self, key: ${key}, /) -> ${value}: ...`,
    `def __setitem__(self, key: ${key}, value: ${value}, /) -> None: ...`,
    `def __delitem__(self, key: ${key}, /) -> None: ...`,
    `def __contains__(self, key: ${spell(builtin("object"))}, /) -> ${spell(builtin("bool"))}: ...`,
  ];
}

function containerStub(spell: Spell, iterated: PyType): string[] {
  return [
    `def __iter__(self) -> ${spell(named("collections.abc", "Iterator", iterated))}: ...`,
    `def __len__(self) -> ${spell(builtin("int"))}: ...`,
    `def __bool__(self) -> ${spell(builtin("bool"))}: ...`,
  ];
}

function closingStub(spell: Spell, self: PyType): string[] {
  return [
    `def __enter__(self) -> ${spell(self)}: ...`,
    `def __exit__(self, *args: ${spell(builtin("object"))}) -> None: ...`,
  ];
}

function indexingStub(spell: Spell, element: PyType, part: PyType): string[] {
  const [int, slice, overload] = [
    spell(builtin("int")),
    spell(builtin("slice")),
    `@${spell(named("typing", "overload"))}`,
  ];
  return [
    ...[overload, `def __getitem__(self, index: ${int}, /) -> ${spell(element)}: ...`],
    ...[overload, `def __getitem__(self, index: ${slice}, /) -> ${spell(part)}: ...`],
    `def __setitem__(self, index: ${int} | ${slice}, value: ${spell(ANY)}, /) -> None: ...`,
  ];
}

function spreadStub(spell: Spell, { name, parameters }: Protocol & { kind: "spread" }): string[] {
  const list = parameters?.map((each) => `${each}: ${spell(ANY)}`).join(", ");
  return [list === undefined ? `${name}: ${spell(ANY)}` : `def ${name}(${list}) -> ${spell(ANY)}: ...`];
}

function helperStub(spell: Spell, name: (typeof C_HELPERS)[number]): string[] {
  const [anything, integer] = [spell(builtin("object")), spell(builtin("int"))];
  const [signature, doc] = {
    sizeof: [
      `(subject: ${anything}, /) -> ${integer}`,
      "The bytes in a struct, in an object of it, or in a number of a dtype.",
    ],
    free: [`(memory: ${anything}, /) -> None`, "C's free, for what the library has got from malloc."],
    get_errno: [`() -> ${integer}`, "C's errno after this thread's latest call."],
    set_errno: [`(value: ${integer}, /) -> None`, "Sets the errno that this thread's next call starts with."],
  }[name];
  return [`def ${name}${signature}:`, `    """${doc}"""`];
}

function pointerStub(spell: Spell, self: PyType): string[] {
  const [int, any, bytes] = [builtin("int"), ANY, builtin("bytes")].map(spell);
  return [
    `def __init__(self, source: ${spell(builtin("object"))}, /) -> None: ...`,
    `def __int__(self) -> ${int}: ...`,
    `def __eq__(self, other: ${spell(builtin("object"))}, /) -> ${spell(builtin("bool"))}: ...`,
    `def __hash__(self) -> ${int}: ...`,
    ...["add", "radd"].map((name) => `def __${name}__(self, distance: ${int}, /) -> ${spell(self)}: ...`),
    `def __sub__(self, other: ${int} | ${spell(self)}, /) -> ${any}: ...`,
    `def __bytes__(self) -> ${bytes}: ...`,
    `def __array__(self, *args: ${any}, **kwargs: ${any}) -> ${any}: ...`,
    `def __call__(self, *args: ${any}) -> ${any}: ...`,
    ...indexingStub(spell, ANY, self),
    ...containerStub(spell, ANY),
    ...closingStub(spell, named("typing_extensions", "Self")),
    `def view(self, count: ${int} | None = None) -> ${spell(builtin("memoryview"))}:`,
    '    """The first `count` elements, not copied."""',
    `def string(self) -> ${bytes}:`,
    '    """A copy of the bytes before the first zero."""',
    `def cast(self, to: ${any}, /) -> ${any}:`,
    '    """The same address as a bound class, a handle class, `str` or a pointer to a dtype."""',
  ];
}

function forwardingStub(spell: Spell): string[] {
  const [str, any] = [builtin("str"), ANY].map(spell);
  return [
    `def __getattr__(self, name: ${str}, /) -> ${any}: ...`,
    `def __setattr__(self, name: ${str}, value: ${any}, /) -> None: ...`,
  ];
}

function bufferStub(spell: Spell): string[] {
  const [int, any] = [builtin("int"), ANY].map(spell);
  return [
    `def __buffer__(self, flags: ${int}, /) -> ${spell(builtin("memoryview"))}: ...`,
    `def __dlpack__(self, **options: ${any}) -> ${any}: ...`,
    `def __dlpack_device__(self) -> ${spell(builtin("tuple", builtin("int"), builtin("int")))}: ...`,
  ];
}

function numberStub(spell: Spell, name: string): string {
  if (name === "__hash__") return `def __hash__(self) -> ${spell(builtin("int"))}: ...`;
  const [other, result] = /^__(eq|ne)__$/.test(name) ? [builtin("object"), builtin("bool")] : [ANY, ANY];
  return `def ${name}(self, other: ${spell(other)}, /) -> ${spell(result)}: ...`;
}

function iteratorStub(spell: Spell, self: PyType): string[] {
  const [own, int, bool, any] = [self, builtin("int"), builtin("bool"), ANY].map(spell);
  const never = spell(named("typing", "NoReturn"));
  const overload = `@${spell(named("typing", "overload"))}`;
  return [
    `def __init__(self, *args: ${never}, **kwargs: ${never}) -> None: ...`,
    ...["dereference", "__next__"].map((name) => `def ${name}(self) -> ${any}: ...`),
    ...["increment", "decrement", "post_increment", "post_decrement", "__iter__", "__copy__"].map(
      (name) => `def ${name}(self) -> ${own}: ...`,
    ),
    `def __add__(self, steps: ${int}, /) -> ${own}: ...`,
    ...[overload, `def __sub__(self, other: ${int}, /) -> ${own}: ...`],
    ...[overload, `def __sub__(self, other: ${own}, /) -> ${int}: ...`],
    `def __eq__(self, other: ${spell(builtin("object"))}, /) -> ${bool}: ...`,
    ...["lt", "le"].map((name) => `def __${name}__(self, other: ${own}, /) -> ${bool}: ...`),
    `def __getitem__(self, steps: ${int}, /) -> ${any}: ...`,
    `def __setitem__(self, steps: ${int}, value: ${any}, /) -> None: ...`,
    ...forwardingStub(spell),
  ];
}

/** `self` is the type of the class that has the protocol. */
export function protocolLines(protocol: Protocol, self: PyType, spell: Spell): string[] {
  switch (protocol.kind) {
    case "keyword-constructor": {
      const object = freeName("self", new Set(protocol.fields.map(({ name }) => name)));
      const fields = protocol.fields.map(({ name, accepts }) => `${name}: ${spell(accepts)} = ...`);
      return [`def __init__(${[object, ...(protocol.isKeywordOnly ? ["*"] : []), ...fields].join(", ")}) -> None: ...`];
    }
    case "no-constructor": {
      // At run time it takes anything, and raises.
      const never = spell(named("typing", "NoReturn"));
      return [`def __init__(self, *args: ${never}, **kwargs: ${never}) -> None: ...`];
    }
    case "copy":
      return [
        `def __copy__(self) -> ${spell(self)}: ...`,
        `def __deepcopy__(self, memo: ${spell(builtin("object"))}, /) -> ${spell(self)}: ...`,
      ];
    case "no-iteration":
      return ["__iter__: None"];
    case "native":
      return [
        `native: ${spell(protocol.type)}`,
        `def __getattr__(self, name: ${spell(builtin("str"))}, /) -> ${spell(ANY)}: ...`,
      ];
    case "buffer":
      return bufferStub(spell);
    case "attributes":
    case "forwarding":
      return forwardingStub(spell);
    case "number":
      return protocol.added.map((name) => numberStub(spell, name));
    case "standard-containers":
      return [...STANDARD_CONTAINERS, "string", "begin", "end", "cbegin", "cend", "back_inserter"].map(
        (name) => `${name}: ${spell(ANY)}`,
      );
    case "container-alias":
      return [`${protocol.name}: ${spell(ANY)}`];
    case "delete":
      return [
        `def ${protocol.name}(target: ${spell(builtin("object"))}, /) -> None:`,
        `    """C++'s delete, for an object that the library has made with new."""`,
      ];
    case "c-helper":
      return helperStub(spell, protocol.name);
    case "iterator":
      return iteratorStub(spell, self);
    case "pointer":
      return pointerStub(spell, self);
    case "indexable":
      return [
        ...indexingStub(spell, self, builtin("list", self)),
        ...(protocol.counted ? containerStub(spell, self) : []),
      ];
    case "zeroed":
      return [`def __init__(self, *values: ${spell(ANY)}, **fields: ${spell(ANY)}) -> None: ...`];
    case "spread":
      return spreadStub(spell, protocol);
    case "closable":
      return closingStub(spell, self);
    case "character":
      return [
        `signed: ${spell(named("typing", "ClassVar", builtin("bool")))}`,
        ...["index", "int", "hash"].map((name) => `def __${name}__(self) -> ${spell(builtin("int"))}: ...`),
        `def __bool__(self) -> ${spell(builtin("bool"))}: ...`,
        ...[
          "eq",
          "ne",
          "lt",
          "le",
          "gt",
          "ge",
          "add",
          "sub",
          "and",
          "or",
          "xor",
          "radd",
          "rsub",
          "rand",
          "ror",
          "rxor",
        ].map((name) => `def __${name}__(self, other: ${spell(ANY)}, /) -> ${spell(ANY)}: ...`),
      ];
    case "ref":
      return [`value: ${spell(ANY)}`, `def __init__(self, value: ${spell(ANY)} = None) -> None: ...`];
    case "box":
      return [`value: ${spell(protocol.value)}`, `def __init__(self, v: ${spell(protocol.value)} = ...) -> None: ...`];
    case "vector":
      return [
        ...vectorStub(spell, spell(self), spell(protocol.element), protocol.comparable),
        ...containerStub(spell, protocol.element),
      ];
    case "map":
      return [...mapStub(spell, spell(protocol.key), spell(protocol.value)), ...containerStub(spell, protocol.key)];
    case "implicit-copy":
    case "static-twin":
    case "fixed-methods":
    case "range":
    case "held-range":
    case "from-sequence":
    case "from-list":
    case "starts-as":
    case "layout":
    case "no-equality":
    case "templates":
    case "pickle":
    case "pickle-state":
    case "identity":
    case "needs-module":
    case "no-pickle":
    case "repr-of-fields":
    case "repr-of-str":
    case "hide":
      return [];
  }
}
