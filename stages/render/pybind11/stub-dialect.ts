// What pybind11 adds to a module, for its stubs to show.

import { stubRenderer } from "../pyi/stubs.js";
import type { Renderer } from "../renderer.js";

export const renderStubs: Renderer = stubRenderer({
  metaclass: "_Pybind11Type",
  mapViews: ["KeysView", "ValuesView", "ItemsView"],
});
