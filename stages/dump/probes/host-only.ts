// Finds what CUDA headers use of the standard library that device code does not have.

import type { Location } from "../../../ir-schema/declarations.js";
import type { Provenance } from "../../../ir-schema/ir.js";
import { isWithin, readIfPresent } from "../../system/files.js";
import type { ParseSetup } from "../inputs/parse-setup.js";
import type { Preprocessed } from "../text/preprocess.js";
import { countLines } from "../text/segments.js";

const HOST_ONLY =
  /\bstd::(vector|w?string|to_string|(unordered_)?(multi)?(map|set)|list|deque|function|(shared|unique|weak)_ptr|make_(shared|unique)|c(out|err|in|log)|[io]?(string|f)?stream|thread|mutex|exception|\w+_error|invalid_argument|out_of_range|sort)\b/;
const GUARD = "__CUDACC_RTC__";

/** A header that tests for NVRTC is trusted to hide such code from it. */
export function findHostOnly(
  { segments }: Preprocessed,
  kept: ReadonlySet<string>,
  { toolkitIncludes }: ParseSetup,
): NonNullable<Provenance["hostOnly"]> {
  const found = new Map<string, { name: string; location: Location }>();
  for (const { file, marker, text } of segments) {
    const isOwn = kept.has(file) && !found.has(file) && !toolkitIncludes.some((folder) => isWithin(folder, file));
    const use = isOwn ? HOST_ONLY.exec(text.replace(/cuda::std::/g, "cuda::___::")) : null;
    if (!use || readIfPresent(file)?.includes(GUARD)) continue;
    const line = Number(marker.match(/\d+/)?.[0]) + countLines(text.slice(0, use.index)) - 1;
    found.set(file, { name: use[0], location: { file, line, column: use.index - text.lastIndexOf("\n", use.index) } });
  }
  return [...found.values()];
}
