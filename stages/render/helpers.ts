// What a renderer is given as `context.helpers`.
export { counterOf, declarationAnswer, parameterAnswer } from "../../ir-schema/queries/answers.js";
export { displayName, walkDeclarations } from "../../ir-schema/queries/declaration-queries.js";
export {
  canonicalType,
  innermostType,
  nonReferenceType,
  templateArguments,
  unqualifiedType,
} from "../../ir-schema/queries/type-queries.js";
export { cxxSpelling } from "../../ir-schema/syntax/type-spelling.js";
export { headerSpelling } from "./common/header-spelling.js";
export { cxxString, pythonDocstring, pythonString } from "./common/literals.js";
export { pythonIdentifier, pythonName } from "./common/python-names.js";
