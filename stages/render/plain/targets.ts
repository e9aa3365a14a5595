// The targets `plain-pybind11` and `plain-nanobind`, and their stubs.

import { stubRenderer } from "../pyi/stubs.js";
import { PLAIN_NANOBIND } from "./nanobind.js";
import { PLAIN_PYBIND11 } from "./pybind11.js";
import { plainRenderer } from "./sources.js";

const DIALECTS = { pybind11: PLAIN_PYBIND11, nanobind: PLAIN_NANOBIND };

export const plainSources = (library: keyof typeof DIALECTS) => plainRenderer(DIALECTS[library]);
export const plainStubs = (library: keyof typeof DIALECTS) =>
  stubRenderer(DIALECTS[library].stubs, DIALECTS[library].abilities);
