// How the Numba runtime is told of a type.

import { cxxTypeName } from "../../../../ir-schema/queries/declaration-queries.js";
import { globalName } from "../../../../ir-schema/syntax/type-spelling.js";
import type { NumbaType, ProvidedType } from "../model/types.js";
import { type Data, PythonCall, Source, Tuple } from "./python-data.js";

const cxxName = ({ type }: ProvidedType) => (type.kind === "builtin" ? type.name : globalName(type.name));

export function typeData(type: NumbaType | undefined): Data {
  switch (type?.kind) {
    case undefined:
      return null;
    case "number":
      return type.name;
    case "declared":
      return cxxTypeName(type.declaration);
    case "built-in":
      return type.numba;
    case "external":
      return cxxName(type);
    case "pointer":
      return new Tuple(["pointer", typeData(type.target), type.isConst]);
    case "array":
      return new Tuple(["array", typeData(type.element), type.length]);
    case "pair":
      return new Tuple(["pair", typeData(type.first), typeData(type.second)]);
    case "function":
      return new Tuple(["function", typeData(type.result), ...type.parameters.map(typeData)]);
    case "c-string":
      return `text ${type.use}`;
    case "text":
      return "text";
    case "wide":
      return "float64";
    case "holder":
      return new Tuple(["holder", cxxTypeName(type.declaration)]);
    case "tuple":
      return new Tuple(["tuple", ...type.parts.map(typeData)]);
    case "sequence":
      return new Tuple([
        "sequence",
        typeData(type.element),
        type.isConst,
        type.extent ?? null,
        ...(type.isCopiedPart ? [true] : []),
      ]);
    case "functor":
      return typeData(type.element);
    case "optional":
      return new Tuple(["optional", typeData(type.element)]);
    case "matrix": {
      const { rows, columns } = type;
      return new Tuple([
        "matrix",
        typeData(type.element),
        ...(rows === 1 || columns === 1 ? [rows * columns] : [rows, columns]),
      ]);
    }
  }
}

export function providing(provided: ProvidedType): PythonCall {
  const { kind, numba, layout } = provided;
  if (kind === "built-in")
    return new PythonCall("_bindline.builtin", [numba, cxxName(provided), layout.size, layout.align]);
  // A bare name is one of Numba's own types, unless the module has imported it.
  const source = /^(bool_?|boolean|u?int(8|16|32|64|p)|float(16|32|64)|complex(64|128)|voidptr)$/.test(numba)
    ? `numba.types.${numba.replace(/^bool$/, "boolean")}`
    : numba.replace(/^types\./, "numba.types.");
  return new PythonCall("_bindline.external", [cxxName(provided), new Source(source), layout.size, layout.align]);
}
