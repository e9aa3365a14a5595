// Prints the statements of a plan as calls of the runtime's `Module`.

import { cxxTypeName } from "../../../../ir-schema/queries/declaration-queries.js";
import type { Candidate, Overload } from "../model/calls.js";
import type { BoundRecord, GivenArgument, NumbaPlan, Statement } from "../model/statements.js";
import { cursorType } from "./expressions.js";
import { type Data, dictionary, PythonCall, Source, Tuple } from "./python-data.js";
import type { ShimPrinter } from "./shims.js";
import { patternData, templateKeywords } from "./templates.js";
import { providing, typeData } from "./types.js";

type Of<Kind extends Statement["kind"]> = Statement & { kind: Kind };

const call = (method: string, positional: readonly Data[], named?: PythonCall["named"]) =>
  new PythonCall(`_bindline.${method}`, positional, named);
/** The runtime knows a class by its name in C++. */
const keyOf = ({ record }: BoundRecord) => cxxTypeName(record);
const mapped = <From>(map: ReadonlyMap<string, From>, make: (each: From) => Data) =>
  new Map([...map].map(([name, each]) => [name, make(each)]));

/** What lies before a part of an object may be a `std::string`, whose size only the compiler of the shims knows. */
const isMeasured = ({ owner, offset }: Of<"base" | "field">) => !owner.isValue && offset > 0;

/** A type is given as a list of one. */
function givenData(given: GivenArgument): Data {
  if (given.kind !== "value") return [typeData(given)];
  return typeof given.value === "boolean" ? given.value : new Source(String(given.value));
}

class StatementPrinter {
  constructor(
    private readonly plan: NumbaPlan,
    private readonly shims: ShimPrinter,
  ) {}

  private overload(overload: Overload): PythonCall {
    const { result, invocation } = overload;
    const isOnDevice = this.plan.abilities.space === "device";
    const parameters = overload.arguments.map(({ name, type, mode, default: given, leastLength, ...more }) =>
      dictionary({
        name,
        type: typeData(type),
        mode: mode === "in" ? undefined : mode,
        default: typeof given === "object" ? new Source(given.constant) : given,
        counts: more.counts,
        exact: more.isExact || undefined,
        kept: more.isKept || undefined,
        at_least: leastLength && new Tuple([leastLength.position, leastLength.inBytes]),
      }),
    );
    const shim = (count: number): [number, Data] => {
      const { symbol, source } = this.shims.call(overload, count);
      // A device's shims are compiled with the kernel.
      return [count, new Tuple([symbol, isOnDevice ? source : ""])];
    };
    return call("overload", [], {
      parameters,
      result: result && typeData(result.type),
      returns: result?.object === "owned" ? undefined : result?.object,
      implicit: overload.isImplicit || undefined,
      aggregate: (invocation.kind === "aggregate" && isOnDevice) || undefined,
      cooperative: overload.isCooperative,
      entries: overload.entries.length > 0 ? overload.entries : undefined,
      doc: overload.doc || undefined,
      shims: new Map(overload.counts.map(shim)),
    });
  }

  private candidate(candidate: Candidate): PythonCall {
    if (candidate.kind === "overload") return this.overload(candidate);
    if (candidate.kind === "template") return call("template", [], templateKeywords(candidate));
    return call("uninstantiated", [candidate.template.qualifiedName, candidate.signature, candidate.isMethod], {
      names: candidate.template.parameters.map(({ name }) => name),
      owner: candidate.owner && cxxTypeName(candidate.owner),
    });
  }

  private record({ bound, base, doc }: Of<"record">): PythonCall {
    const { id, name, layout, traits, binding } = bound.record;
    const deleter = () => (traits?.destructible ? this.shims.destructor(name, { id }, keyOf(bound)) : "");
    const isIterable = this.plan.statements.some(
      (each) => each.kind === "container" && each.owner === bound && each.iteration,
    );
    return call("record", [bound.path, keyOf(bound)], {
      size: layout?.size,
      align: layout?.align,
      base,
      primitive: binding?.dataModel === "PrimitiveModel" || undefined,
      destructor: bound.isValue ? undefined : deleter(),
      iterable: isIterable || undefined,
      doc: doc || undefined,
    });
  }

  private container({ owner, length, membership, iteration, adds }: Of<"container">): PythonCall {
    const { id, name } = owner.record;
    return call("container", [keyOf(owner)], {
      length,
      membership,
      adds,
      steps: iteration?.steps.map((each) => this.overload(each)),
      stop:
        iteration && this.shims.destructor(`cursor ${name}`, { id, part: "implicit" }, cursorType(iteration.cursor)),
    });
  }

  statement(statement: Statement): PythonCall {
    switch (statement.kind) {
      case "record":
        return this.record(statement);
      case "base": {
        const { owner, base, offset } = statement;
        const place = isMeasured(statement) ? this.shims.baseOffset(owner.record, base.record, offset) : offset;
        return call("base", [keyOf(owner), keyOf(base), place]);
      }
      case "field": {
        const { owner, field, name, type, offset, isWritable } = statement;
        const place = isMeasured(statement) ? this.shims.fieldOffset(owner.record, field) : offset;
        return call("field", [keyOf(owner), name, typeData(type), place], { writable: isWritable && undefined });
      }
      case "candidate": {
        const [to, candidate] = [statement.destination, this.candidate(statement.candidate)];
        if ("function" in to) return call("function", [to.function, candidate]);
        return "operator" in to
          ? call("operator", [to.operator, candidate])
          : call("method", [keyOf(to.owner), to.method, candidate]);
      }
      case "use":
        return call("use", [statement.cxx, keyOf(statement.owner)]);
      case "container":
        return this.container(statement);
      case "enum": {
        const { path, declaration, underlying, members, doc } = statement;
        const values = mapped(members, (value) => new Source(value));
        return call("enum", [path, cxxTypeName(declaration), typeData(underlying), values], { doc: doc || undefined });
      }
      case "constant":
        return call("constant", [
          statement.path,
          new Source(statement.value),
          ...(statement.type ? [typeData(statement.type)] : []),
        ]);
      case "variable": {
        const accessors = statement.accessors.map((each) => this.overload(each));
        return call(statement.isLive ? "live_variable" : "variable", [statement.path, ...accessors]);
      }
      case "alias":
      case "type-name":
        return call(statement.kind.replace("-", "_"), [statement.path, statement.meaning]);
      case "class-template": {
        const { path, template, deductions, pattern } = statement;
        const places = mapped(deductions, (list) =>
          list.map((each) => new Tuple([each.position, each.keyword, each.isPointer])),
        );
        const names = template.parameters.map(({ name }) => name);
        return call("class_template", [path, template.qualifiedName, names, template.requiredArguments], {
          deduced_from: places.size > 0 ? places : undefined,
          pattern: pattern && patternData(template, pattern),
        });
      }
      case "specialization":
        return call("specialization", [
          statement.template,
          statement.path,
          mapped(statement.arguments, givenData),
          statement.shown,
        ]);
    }
  }
}

/** `shims` prints the C++ that they name. */
export function printStatements(plan: NumbaPlan, shims: ShimPrinter): PythonCall[] {
  const printer = new StatementPrinter(plan, shims);
  return [...Array.from(plan.provided.values(), providing), ...plan.statements.map((each) => printer.statement(each))];
}
