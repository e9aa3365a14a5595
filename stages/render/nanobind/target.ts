// The target `nanobind`.

import { braced, call } from "../cxx/code.js";
import { RUNTIME_FOLDERS } from "../extension/runtime-files.js";
import { extensionRenderer } from "../extension/sources.js";
import type { Renderer } from "../renderer.js";

export const renderNanobind: Renderer = extensionRenderer({
  name: "nanobind",
  folder: RUNTIME_FOLDERS.nanobind,
  features: {
    eigen: ["<nanobind/eigen/dense.h>"],
    "bound-elsewhere": ["<nanobind/stl/shared_ptr.h>", "<nanobind/stl/unique_ptr.h>"],
    path: ["<nanobind/stl/filesystem.h>"],
    complex: ["<nanobind/stl/complex.h>"],
    chrono: ["<nanobind/stl/chrono.h>"],
  },
  alias: "namespace nb = nanobind;",
  isHeaderOnly: false,
  sharesWrappers: false,
  moduleType: "nb::module_",
  handWritten: {
    declareClass: () => "[[maybe_unused]] const bindline::LibraryClass<Self> cls(scope);",
    function: (code, attributes) => call("bindline::function", call("+", code), braced(attributes)),
    method: (name, code, isOperator, doc) =>
      call("scope.def", name, call("+", code), braced([isOperator ? "bindline::is_operator()" : undefined, doc])),
    attribute: (name, code) => `scope.set(${name}, bindline::to_object(${code}))`,
    classTraits: () => [],
  },
});
