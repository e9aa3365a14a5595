// OpenCV's types as Python values.
import { dtypeName } from "../../../../ir-schema/queries/builtins.js";
import { standardType } from "../../../../ir-schema/queries/standard-types.js";
import { referenceTo, withConst } from "../../../../ir-schema/queries/type-queries.js";
import { makeType } from "../../../../ir-schema/syntax/type-spelling.js";
import type { RecordType, Type } from "../../../../ir-schema/types.js";
import type { AttributeEntry } from "../model/entries.js";
import { builtin, tupleOf, union, verbatim } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import { type Conversion, type Direction, RANK } from "../values/conversion.js";
import { arrayOf, scalarOf } from "./arrays.js";

const MAT: Type = makeType({ kind: "record", name: "cv::Mat" });

const OPENCV_TUPLES: ReadonlyMap<string, number> = new Map([
  ["cv::Point_", 2],
  ["cv::Point3_", 3],
  ["cv::Size_", 2],
  ["cv::Rect_", 4],
  ["cv::Scalar_", 4],
]);

const OPENCV_ARRAYS: ReadonlyMap<string, "mat" | "matx"> = new Map([
  ["cv::Mat", "mat"],
  ["cv::Mat_", "mat"],
  ["cv::Matx", "matx"],
  ["cv::Vec", "matx"],
]);

/** `cv::Mat`, `Matx` and `Vec` as numpy arrays, and OpenCV's small structs as tuples. */
export function opencvConversion(planner: Planner, type: RecordType, direction: Direction): Conversion | undefined {
  const template = type.template ?? "";
  const length = OPENCV_TUPLES.get(template);
  const array = OPENCV_ARRAYS.get(type.template ?? type.name);
  const dtype = dtypeName(scalarOf(type) ?? type, planner.index.ir.provenance);
  if ((!array && !length) || (template !== "" && !dtype)) return undefined;
  planner.features.add("opencv");
  if (array) return { ...arrayOf(planner, type), array };
  const number = builtin(dtype?.startsWith("float") ? "float" : "int");
  const tuple =
    template === "cv::Scalar_" && direction === "in"
      ? builtin("tuple", number, verbatim("..."))
      : tupleOf(Array(length).fill(number));
  return {
    type: direction === "in" ? union(tuple, builtin("list", number)) : tuple,
    rank: RANK.tuple + (dtype?.startsWith("float") ? 0.2 : 0.1) + (template === "cv::Scalar_" ? 0.2 : 0),
  };
}

/** The name of one of OpenCV's proxy parameters, which take a Mat. */
function proxyName(type: Type): string {
  const target = type.kind === "reference" ? type.referent : type;
  return target !== type && target.kind === "record" && !target.declaration ? target.name : "";
}

/** The type that stands for a proxy parameter. Any other type stays. */
export function asMat(type: Type): Type {
  const isOutput = /^cv::_(Input)?OutputArray$/.test(proxyName(type));
  if (!isOutput && proxyName(type) !== "cv::_InputArray") return type;
  // Only the alias tells a list of arrays from one.
  const value = /ArrayOfArrays$/.test(type.written ?? "") ? standardType("vector", [MAT]) : MAT;
  return referenceTo(isOutput ? value : withConst(value));
}

export function isOutputArray(type: Type): boolean {
  return proxyName(type) === "cv::_OutputArray";
}

/** What a module that uses OpenCV's types has besides its declarations. */
export function opencvAttributes({ features }: Planner): Pick<AttributeEntry, "name" | "type" | "source">[] {
  if (!features.has("opencv")) return [];
  return [
    { name: "cv_dtypes", type: builtin("dict", builtin("str"), builtin("str")), source: { kind: "opencv-dtypes" } },
  ];
}
