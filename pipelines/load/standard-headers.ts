// The standard headers that a use needs, and that the library may not include.

import { basename } from "../../stages/system/platform/paths.js";
import type { LoadedHeaders } from "./loaded-modules.js";

/** The names that each declares. Any other name must come with the library's own headers. */
const STANDARD_HEADERS = {
  array: /array/,
  chrono: /chrono/,
  cmath: /a?(sin|cos|tan)h?|atan2|exp(2|m1)?|log(2|10|1p)?|pow|sqrt|cbrt|hypot|erfc?|[tl]gamma|fma|nextafter/,
  complex: /complex/,
  deque: /deque/,
  functional: /function|less|greater|equal_to|plus|minus|multiplies|hash/,
  list: /list/,
  map: /map/,
  memory: /allocator|(shared|unique|weak)_ptr/,
  optional: /optional/,
  ratio: /ratio/,
  utility: /pair/,
  variant: /variant/,
  numeric: /gcd|lcm/,
  istream: /istream|iostream/,
  ostream: /ostream/,
  queue: /(priority_)?queue/,
  random: /\w+_(engine|distribution)|mt19937(_64)?|minstd_rand0?|ranlux\w+|knuth_b|random_device/,
  set: /set/,
  stack: /stack/,
  system_error: /error_(code|condition|category)|errc|make_error_(code|condition)|(generic|system)_category/,
  tuple: /tuple/,
  string: /string|to_string|sto(u?l?l|[idf])/,
  unordered_map: /unordered_map/,
  unordered_set: /unordered_set/,
  vector: /vector/,
};

/** The flags that include those headers, unless they were read. */
export function flagsForStandardTypes(uses: readonly string[], { digests }: LoadedHeaders): string[] {
  const read = new Set(Object.keys(digests).map((path) => basename(path)));
  const named = uses.map((cxx) => cxx.replaceAll(/\bbindline::(\w+::)?List\w+/g, "std::vector"));
  const isUsed = ({ source }: RegExp) => named.some((cxx) => new RegExp(String.raw`\bstd::(${source})\b`).test(cxx));
  return Object.entries(STANDARD_HEADERS)
    .filter(([header, names]) => !read.has(header) && isUsed(names))
    .flatMap(([header]) => ["-include", header]);
}
