// What becomes of a declaration, and the reasons for not binding it.
import type { Declaration } from "../../../ir-schema/declarations.js";

/** Why a declaration is skipped, and what the user can do about it. */
export const SKIP_REASONS = {
  "uninstantiated-template": "list a specialization under `Instantiate`",
  "invalid-declaration": "mend the C++ error",
  "ill-formed-member": "it cannot be called from C++ for these template arguments either",
  "instantiation-limit": "raise --max-specializations, --max-instantiation-depth or --max-member-checks",
  variadic: "wrap it in a function with fixed parameters",
  "function-macro": "wrap it in an inline function",
  "unsupported-type": "wrap it in a function that uses other types",
  "foreign-type": "add the header that declares the type to --files, or for Numba map it under `External Types`",
  "incomplete-type": "include the header that defines the type",
  "unbound-type": "see why the type itself is not bound",
  "unbound-parent": "see why its class is not bound",
  "not-copyable": "pass or return the object by pointer or reference",
  "not-trivial": "if its bytes can be copied and dropped all the same, list it under `Data Models`",
  "not-constructible": "get objects from the library's own factory",
  "unsupported-operator": "wrap it in a named function",
  "wrong-execution-space": "use the other target, or mark it `__host__ __device__`",
  "name-conflict": "give it another `name` under `Declarations`",
  "shadowed-overload": "give it another `name` under `Declarations`",
  "no-layout": "make the IR with `bindline dump`",
  "missing-symbol": "link the library that defines it, with -l or --pkg-config",
  "needs-runtime": "bind it by hand, or use the target that the message names",
  "bindline-fault": "please report it, with this declaration",
} as const;

export type SkipReason = keyof typeof SKIP_REASONS;

/** Why a declaration is no part of the interface. That is no loss, so `--strict` accepts it. */
export type IgnoreReason = "not-public" | "deleted" | "excluded" | "implicit" | "no-value" | "same-in-python";

export type Outcome =
  /** `as` is its dotted Python name, and `how` its signature or type there. */
  | { readonly status: "bound"; readonly as: string; readonly how?: string }
  | { readonly status: "skipped"; readonly reason: SkipReason; readonly message: string }
  | { readonly status: "ignored"; readonly reason: IgnoreReason; readonly message: string };

export type NotBound = Exclude<Outcome, { status: "bound" }>;

/** Ends the planning of one declaration, from however deep inside one of its types. */
export class Refusal {
  /** It is an `Outcome` too. */
  readonly status = "skipped";

  constructor(
    readonly reason: SkipReason,
    readonly message: string,
  ) {}
}

/** Gives a refusal as a value. Any other error passes through. */
export function attempt<T>(plan: () => T): T | Refusal {
  try {
    return plan();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Says which part of a declaration a refusal is about. */
export function concerning<T>(part: string, plan: () => T): T {
  const result = attempt(plan);
  if (result instanceof Refusal) throw new Refusal(result.reason, `${part}: ${result.message}`);
  return result;
}

/** What became of each declaration. */
export class Outcomes {
  private readonly byId = new Map<string, Outcome>();
  private readonly losses = new Map<string, Refusal>();

  /** Whether no declaration has an outcome. */
  get isEmpty(): boolean {
    return this.byId.size === 0;
  }

  /** What became of it. */
  get(declaration: Declaration): Outcome | undefined {
    return this.byId.get(declaration.id);
  }

  /** A declaration can be reached in several ways. It is bound if any of them binds it, under the first name. */
  set(declaration: Declaration, outcome: Outcome): void {
    if (this.get(declaration)?.status !== "bound") this.byId.set(declaration.id, outcome);
  }

  /** Notes that it is bound under a dotted name. */
  bound(declaration: Declaration, as: string, how?: string): void {
    this.set(declaration, { status: "bound", as, how });
  }

  /** Notes what its binding lacks. */
  bindsInPart(declaration: Declaration, loss: Refusal): void {
    this.losses.set(declaration.id, loss);
  }

  /** What its binding lacks, if anything. */
  lossOf(declaration: Declaration): Refusal | undefined {
    return this.losses.get(declaration.id);
  }

  /** Runs the planning of one declaration, and notes a refusal. */
  guard<T>(declaration: Declaration, plan: () => T): T | undefined {
    const result = attempt(plan);
    if (!(result instanceof Refusal)) return result;
    this.set(declaration, result);
    return undefined;
  }
}

/** The reasons that name a class which an entry of `Uses` would instantiate or reach. */
export const MENDED_BY_USE: readonly string[] = ["instantiation-limit", "foreign-type", "unbound-type"];
