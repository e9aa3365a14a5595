// The target `pybind11`.

import { call } from "../cxx/code.js";
import { RUNTIME_FOLDERS } from "../extension/runtime-files.js";
import { extensionRenderer } from "../extension/sources.js";
import type { Renderer } from "../renderer.js";

const inOwnWords = (attribute: string) => attribute.replace("bindline::Policy::", "py::return_value_policy::");

export const renderPybind11: Renderer = extensionRenderer({
  name: "pybind11",
  folder: RUNTIME_FOLDERS.pybind11,
  features: {
    eigen: ["<pybind11/eigen.h>"],
    path: ["<pybind11/stl/filesystem.h>"],
    complex: ["<pybind11/complex.h>"],
    chrono: ["<pybind11/chrono.h>"],
  },
  alias: "namespace py = pybind11;",
  isHeaderOnly: true,
  sharesWrappers: true,
  moduleType: "py::module_",
  handWritten: {
    declareClass: (types) =>
      `[[maybe_unused]] auto cls = py::reinterpret_borrow<py::classh<${types.join(", ")}>>(scope.ptr());`,
    function: (code, attributes) =>
      call("bindline::to_object", call("py::cpp_function", code, ...attributes.map(inOwnWords))),
    method: (name, code, isOperator, doc) =>
      call("cls.def", name, code, isOperator ? "py::is_operator()" : undefined, doc),
    attribute: (name, code) => `py::handle(scope.ptr()).attr(${name}) = (${code})`,
    classTraits: (lines) =>
      lines.length > 0 ? ["namespace PYBIND11_NAMESPACE { namespace detail {", ...lines, "} }"] : [],
  },
});
