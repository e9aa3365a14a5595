// The one entry by which `dump` reaches this stage: it cuts clang's nodes down, and asks what is still unknown.
export { numberNodes } from "./clang-ast/number-nodes.js";
export { AstPruner } from "./clang-ast/prune.js";
export { emptyAnswers, instanceIn, type ProbeScope, type Question, UNCHECKED } from "./questions.js";
export { readUnit, requireRequests, type UnitResult } from "./read-unit.js";
export { requestName, splitRequest } from "./types/named-specializations.js";
export type { UnitInput } from "./unit-state.js";
export { InvalidUse, type Meaning } from "./uses/read-uses.js";
