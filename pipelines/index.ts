// The library: each stage as a function, and the queries on the IR.
export type * from "../ir-schema/bindings.js";
export type * from "../ir-schema/config.js";
export type * from "../ir-schema/declarations.js";
export type { Dump } from "../ir-schema/dump.js";
export { BindlineError } from "../ir-schema/errors.js";
export type { Diagnostic, ExternalType, Header, Ir, Language, Provenance } from "../ir-schema/ir.js";
export type * from "../ir-schema/meaning.js";
export { IrIndex } from "../ir-schema/queries/ir-index.js";
export type * from "../ir-schema/types.js";
export { type DumpOptions, dump } from "../stages/dump/dump.js";
export { filter } from "../stages/filter/filter.js";
export { type ApiChange, diff } from "../stages/inspect/diff.js";
export { merge } from "../stages/merge/merge.js";
export { normalize, readDump } from "../stages/normalize/normalize.js";
export type { Report, Skip } from "../stages/render/common/report.js";
export {
  canonicalType,
  counterOf,
  cxxSpelling,
  declarationAnswer,
  displayName,
  headerSpelling,
  innermostType,
  nonReferenceType,
  parameterAnswer,
  templateArguments,
  unqualifiedType,
  walkDeclarations,
} from "../stages/render/helpers.js";
export type { Rendered, RenderOptions } from "../stages/render/render.js";
export type { RenderContext, RenderedFile, Renderer } from "../stages/render/renderer.js";
export type { RunOptions } from "../stages/system/run-options.js";
export { type CompileOptions, compile } from "./compile-folder.js";
export { loadConfig } from "./config/load-config.js";
export { readIr, validate } from "./documents.js";
export {
  evaluateConstant,
  type GeneratedCode,
  generateCode,
  parseDeclarations,
  type SourceOptions,
} from "./from-source.js";
export { build, type GenerateOptions, generate } from "./generate.js";
export { render } from "./render-ir.js";
export type { Written } from "./render-to-folder.js";
