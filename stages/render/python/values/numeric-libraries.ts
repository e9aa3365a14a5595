// Eigen's and OpenCV's types as Python values.
import { dtypeName, isArithmetic } from "../../../../ir-schema/queries/builtins.js";
import { isConst, typeArguments } from "../../../../ir-schema/queries/type-queries.js";
import type { RecordType, Type } from "../../../../ir-schema/types.js";
import { builtin, named, ndarray, type PyType, tupleOf, union, verbatim } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import { type Conversion, type Direction, RANK } from "./conversion.js";

const OPENCV_TUPLES: ReadonlyMap<string, number> = new Map([
  ["cv::Point_", 2],
  ["cv::Point3_", 3],
  ["cv::Size_", 2],
  ["cv::Rect_", 4],
  ["cv::Scalar_", 4],
]);

function scalarOf(type: Type): Type | undefined {
  const [first] = typeArguments(type);
  return (
    first &&
    (isArithmetic(first) || (first.kind === "record" && first.template === "std::complex") ? first : scalarOf(first))
  );
}

function arrayOf(planner: Planner, type: Type): { type: PyType; rank: number } {
  const scalar = scalarOf(type);
  const dtype = scalar && dtypeName(scalar, planner.index.ir.provenance);
  // A list converts to any of them, so the widest comes first.
  return { type: ndarray(dtype), rank: RANK.array + (dtype === "float64" ? 0 : 0.1) };
}

/** Eigen's dense matrices and arrays, and references to them, as numpy arrays. */
export function eigenConversion(planner: Planner, type: RecordType, direction: Direction): Conversion | undefined {
  const isPlain = (each: Type | undefined) =>
    each?.kind === "record" && /^Eigen::(Matrix|Array)$/.test(each.template ?? "");
  const [inner] = typeArguments(type);
  const isView =
    isPlain(inner) && (type.template === "Eigen::Ref" || (type.template === "Eigen::Map" && direction === "out"));
  if ((!isPlain(type) && !isView) || !scalarOf(type)) return undefined;
  planner.features.add("eigen");
  const array = arrayOf(planner, type);
  const copies = direction === "in" && (!isView || (inner !== undefined && isConst(inner)));
  return {
    ...array,
    type: copies ? named("numpy.typing", "ArrayLike") : array.type,
    array: isView ? undefined : "eigen",
  };
}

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
