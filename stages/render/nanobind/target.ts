// The target `nanobind`.

import { braced, call } from "../cxx/code.js";
import { extensionRenderer } from "../extension/sources.js";
import type { Renderer } from "../renderer.js";

export const renderNanobind: Renderer = extensionRenderer({
  name: "nanobind",
  folder: "bindline-nanobind",
  headers: ["bound-casters", "smart-pointers"],
  python: ["containers"],
  features: {
    eigen: "<nanobind/eigen/dense.h>",
    path: "<nanobind/stl/filesystem.h>",
    complex: "<nanobind/stl/complex.h>",
    chrono: "<nanobind/stl/chrono.h>",
  },
  alias: "namespace nb = nanobind;",
  hasStableAbi: true,
  leastWeight: 80,
  moduleType: "nb::module_",
  moduleMacro: "NB_MODULE",
  lastStep: "bindline::inherit_other_bases();",
  handWritten: {
    declareClass: () => "[[maybe_unused]] const auto &cls = scope;",
    function: (code, attributes) => call("bindline::function", call("+", code), braced(attributes)),
    method: (name, code, isOperator, doc) =>
      call("scope.def", name, call("+", code), braced([isOperator ? "bindline::is_operator()" : undefined, doc])),
    staticProperty: (name, get, set, doc) =>
      call("bindline::define_static", "scope", name, get, set ?? "bindline::none()", doc),
    attribute: (name, code) => `scope.set(${name}, bindline::to_object(${code}))`,
  },
});
