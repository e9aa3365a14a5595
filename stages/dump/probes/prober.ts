// Answers the reader's questions by compiling probes.

import type { Answers, AstNode } from "../../../ir-schema/dump.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import { hasFlag, isTemplateParameterNode, type PrunedNode } from "../../../ir-schema/queries/dump-nodes.js";
import { AstPruner, instanceIn, numberNodes, type Question } from "../../normalize/for-dump.js";
import { reduceJson } from "../../system/json-stream.js";
import { allFinished } from "../../system/run-options.js";
import { AST_DUMP } from "../clang-session.js";
import type { ParsedUnit } from "../parse-unit.js";
import type { MacroDefinition } from "../text/preprocess.js";
import { canonicalCType, type TypeNode } from "./c-types.js";
import { Checker } from "./checker.js";
import { declarationsIn, definitionIn, filterFor, identityProbe } from "./filtered-dump.js";
import { measuredLayout, readLayouts } from "./layout-dump.js";
import type { ProbeRunner } from "./probe-runner.js";
import {
  errorsByProbe,
  instanceProbe,
  LAYOUT_PREFIX,
  type Lookup,
  layoutProbe,
  lookupProbe,
  macroDefinitions,
  measurements,
  numbered,
  probeName,
} from "./probe-text.js";

type Of<K extends Question["kind"]> = Question & { kind: K };

const LAYING_OUT = ["-fsyntax-only", "-Xclang", "-fdump-record-layouts"];
const LOOKUPS_PER_RUN = 20_000;
/** After these errors, clang goes on with `int` for a parameter of a function type. */
const READ_AS_INT = /^(unknown type name|no type named)/;

interface ProbeNode extends TypeNode {
  readonly name?: string;
  readonly mangledName?: string;
  readonly isInvalid?: boolean;
  readonly value?: string;
  readonly type?: { readonly qualType: string; readonly desugaredQualType?: string };
  readonly inner?: readonly ProbeNode[];
}

function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

function constantIn(node: ProbeNode): string | undefined {
  return node.kind === "ConstantExpr" ? node.value : node.inner?.map(constantIn).find((value) => value !== undefined);
}

/** The part of a probe's mangled name that stands for its parameter. */
const symbolIn = ({ mangledName }: ProbeNode) => mangledName?.match(/__bindline_types(.*)/s)?.[1];

const pruned = (json: string) => reduceJson(JSON.parse(json), new AstPruner(() => true).reduce) as PrunedNode;

/** Answers the reader's questions by compiling small programs against the precompiled headers. */
export class Prober {
  private readonly isC: boolean;

  constructor(
    private readonly runner: ProbeRunner,
    private readonly parsed: Pick<ParsedUnit, "annotator" | "parts">,
    private readonly macros: ReadonlyMap<string, MacroDefinition>,
    private readonly answers: Answers,
  ) {
    this.isC = runner.session.setup.language === "c";
    for (const [key, node] of Object.entries(answers.instances))
      if (typeof node !== "string" && key.endsWith(">")) runner.addInstance(instanceIn(key));
  }

  async answer(open: readonly Question[]): Promise<void> {
    const of = <K extends Question["kind"]>(kind: K) =>
      open.filter((question): question is Of<K> => question.kind === kind);
    const lookups: Lookup[] = [...of("types"), ...of("values")];
    if (of("checks").length === open.length) {
      await new Checker(this.runner, this.answers).answer(of("checks"));
      return;
    }
    const measured = of("layouts").filter(({ fields }) => fields);
    await allFinished([
      ...chunks([...lookups, ...measured], LOOKUPS_PER_RUN).map((some) => this.lookUp(some)),
      this.layOut(of("layouts").filter(({ fields }) => !fields)),
      this.instantiate(of("instances").filter(({ tag }) => tag)),
      ...of("instances").flatMap((question) => (question.tag ? [] : this.describeType(question))),
      ...of("templates").map((question) => this.describeTemplate(question)),
    ]);
  }

  /** clang prints every struct within a struct, so only what `offsetof` cannot tell is asked in this way. */
  private async layOut(layouts: readonly Of<"layouts">[]): Promise<void> {
    if (layouts.length === 0) return;
    const { output } = await this.runner.run(layouts.map(layoutProbe), LAYING_OUT);
    const laidOut = readLayouts(output.toString(), LAYOUT_PREFIX);
    for (const [index, { key, wantsNames }] of layouts.entries()) {
      const found = laidOut.get(LAYOUT_PREFIX + index);
      this.answers.layouts[key] = found ? { ...found, names: wantsNames ? found.names : undefined } : null;
    }
  }

  private async lookUp(questions: readonly (Lookup | Of<"layouts">)[]): Promise<void> {
    const probes = questions
      .map((each) => (each.kind === "layouts" ? measurements(each) : each))
      .map((question, index) => ({ question, line: numbered(index, lookupProbe(question, index, this.isC)) }));
    const ofMacros = probes.filter(({ question }) => question.scope.kind === "macros");
    const lines = [
      ...probes.filter(({ question }) => question.scope.kind !== "macros").map(({ line }) => line),
      // The other probes hold text that is preprocessed already, so the macros come after them.
      ...macroDefinitions(
        ofMacros.map(({ question }) => question),
        this.macros,
      ),
      ...ofMacros.map(({ line }) => line),
    ];
    const { output, stderr } = await this.runner.run(lines, AST_DUMP);
    const text = output.toString();
    const start = text.search(/^\{$/m);
    if (start < 0) throw new BindlineError(`clang did not answer the probes\n${stderr.slice(0, 2000)}`.trimEnd());

    const nodes = new Map<string | undefined, ProbeNode>();
    const collect = (node: ProbeNode): unknown =>
      /^(TranslationUnit|Namespace)Decl$/.test(node.kind ?? "")
        ? node.inner?.forEach(collect)
        : nodes.set(node.name, node);
    collect(JSON.parse(text.slice(start)));
    // In C++, clang goes on with the right answer after most errors, such as the use of a private name.
    const errors = errorsByProbe(stderr, this.isC ? undefined : READ_AS_INT);
    questions.forEach((question, index) => {
      const { kind, key } = question;
      const node = errors.has(index) ? undefined : nodes.get(probeName(index));
      if (kind === "types")
        this.answers.types[key] = (node && (question.isMangled ? symbolIn(node) : this.typeIn(node))) ?? null;
      else if (kind === "values") this.answers.values[key] = (node && this.valuesIn(node)) ?? null;
      else this.answers.layouts[key] = measuredLayout(node && this.valuesIn(node));
    });
  }

  private argumentsIn(node: ProbeNode): string | undefined {
    const parameter = node.inner?.find(({ kind }) => kind === "ParmVarDecl");
    const type = parameter?.isInvalid ? undefined : (parameter?.type?.desugaredQualType ?? parameter?.type?.qualType);
    return type?.match(/^__bindline_\w+<(.*)>$/s)?.[1]?.trim();
  }

  private typeIn(node: ProbeNode): string | undefined {
    return this.isC ? node.inner?.[0] && canonicalCType(node.inner[0]).spelling : this.argumentsIn(node);
  }

  private valuesIn(node: ProbeNode): string[] | undefined {
    const values = this.isC ? node.inner?.map(constantIn) : this.argumentsIn(node)?.split(", ");
    const digits = values?.map((value) => value?.match(/^(\d+)[UL]*$/)?.[1]);
    return digits?.every((each) => each !== undefined) ? digits : undefined;
  }

  private async instantiate(questions: readonly Of<"instances">[]): Promise<void> {
    if (questions.length === 0) return;
    // One of them may be an argument of another.
    const probes = [...questions.entries()]
      .sort(([, a], [, b]) => a.type.length - b.type.length)
      .map(([index, question]) => numbered(index, instanceProbe(question, index)));
    const { output, stderr } = await this.runner.dump(probes, new AstPruner(() => true).reduce);
    const errors = errorsByProbe(stderr);
    const nodes = output.inner ?? [];
    const markers = new Map(nodes.map(({ name }, position) => [name, position]));
    const written: Of<"instances">[] = [];
    questions.forEach((question, index) => {
      const { key, type } = question;
      const node: PrunedNode | undefined = nodes[(markers.get(probeName(index)) ?? -2) + 1];
      const made =
        node?.kind === "ClassTemplateSpecializationDecl" &&
        node.flags?.includes("completeDefinition") &&
        !errors.has(index);
      this.answers.instances[key] = made ? this.finish(node) : (errors.get(index) ?? "it is an undefined template");
      if (made) this.runner.addInstance(type);
      else if (question.isForeign && !errors.has(index)) written.push(question);
    });
    // An explicit specialization cannot be instantiated, and lies where its header has it.
    for (const question of written) await this.describeType({ ...question, type: question.type.replace(/^::/, "") });
  }

  /** A dump shows no member that lies in a precompiled header, so the text is parsed again. */
  private async describeType({ key, type: name }: Of<"instances">): Promise<void> {
    let found: string | undefined;
    for (const parse of this.parsed.parts)
      found ??= definitionIn(await parse(identityProbe(name), [...AST_DUMP, ...filterFor(name)]), name);
    this.answers.instances[key] = found ? this.finish(pruned(found)) : "it has no definition";
  }

  /** Only a filter over the whole precompiled header shows a declaration that lies in it. */
  private async describeTemplate({ key, name }: Of<"templates">): Promise<void> {
    const { output } = await this.runner.run(
      [],
      ["-fsyntax-only", "-Xclang", "-ast-dump-all=json", ...filterFor(name)],
    );
    const declarations = declarationsIn(output.toString(), "ClassTemplateDecl", name).map(pruned);
    const defaults = (node: PrunedNode) => node.inner?.filter((each) => hasFlag(each, "defaultArg")).length ?? 0;
    const inner = declarations.sort((a, b) => defaults(b) - defaults(a))[0]?.inner?.filter(isTemplateParameterNode);
    this.answers.templates[key] = (this.finish({ kind: "ClassTemplateDecl", inner }).inner ?? []).map(
      ({ id: _id, ...rest }) => rest,
    );
  }

  private finish(node: PrunedNode): AstNode {
    // Its own place is in the probe; the reader gives it its template's.
    const bare = { ...node, at: undefined, begin: undefined, end: undefined, parent: undefined, previous: undefined };
    this.parsed.annotator.annotate(bare);
    return numberNodes(bare);
  }
}
