// The target `pybind11`.

import { call } from "../cxx/code.js";
import { extensionRenderer } from "../extension/sources.js";
import type { Renderer } from "../renderer.js";

export const renderPybind11: Renderer = extensionRenderer({
  name: "pybind11",
  folder: "bindline",
  headers: [],
  python: [],
  features: {
    eigen: "<pybind11/eigen.h>",
    path: "<pybind11/stl/filesystem.h>",
    complex: "<pybind11/complex.h>",
    chrono: "<pybind11/chrono.h>",
  },
  alias: "namespace py = pybind11;",
  hasStableAbi: false,
  leastWeight: 48,
  moduleType: "py::module_",
  moduleMacro: "PYBIND11_MODULE",
  handWritten: {
    declareClass: (types) =>
      `[[maybe_unused]] auto cls = py::reinterpret_borrow<py::classh<${types.join(", ")}>>(scope);`,
    function: (code, attributes) => call("py::cpp_function", code, ...attributes),
    method: (name, code, isOperator, doc) =>
      call("cls.def", name, code, isOperator ? "py::is_operator()" : undefined, doc),
    staticProperty: (name, get, set, doc) => call("cls.def_property_static", name, get, set ?? "nullptr", doc),
    attribute: (name, code) => `scope.attr(${name}) = (${code})`,
  },
});
