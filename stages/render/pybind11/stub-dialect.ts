// What pybind11 adds to a module, for its stubs to show.

import { type StubDialect, stubRenderer } from "../pyi/stubs.js";
import type { Renderer } from "../renderer.js";

export const PYBIND11_STUBS: StubDialect = {
  metaclass: "_Pybind11Type",
  mapViews: ["KeysView", "ValuesView", "ItemsView"],
};

export const renderStubs: Renderer = stubRenderer(PYBIND11_STUBS);
