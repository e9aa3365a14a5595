// Enters the classes of the standard library that an entry of `Uses` names.

import { isStandardClass } from "../../../ir-schema/queries/standard-types.js";
import { GLOBAL } from "../questions.js";
import type { Reading } from "../reading.js";
import { enterClass } from "../types/named-specializations.js";

/** Does nothing for any other text. A typedef, such as `std::mt19937`, is entered with its class. */
export function enterStandardClass(reading: Reading, text: string): void {
  const canonical = text.startsWith("std::") ? reading.probes.type(GLOBAL, text) : undefined;
  // The compiler shows an inline namespace, such as libc++'s `__1`.
  if (!canonical || !isStandardClass(canonical.replace(/^std::__\w+::/, "std::"))) return;
  enterClass(reading, canonical);
  const [, name] = text.match(/^std::(\w+)$/) ?? [];
  if (name) reading.table.foreignAlias(["std", name], canonical);
}
