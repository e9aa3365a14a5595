// Prints the C++ functions through which Numba calls.
import type { Target } from "./numba-planner.js";

/** A value that Numba has in memory, and that a shim gets the address of. */
export interface Slot {
  readonly cxx: string;
  /** The size that Numba gives it. Absent for an object, which Numba never copies. */
  readonly size?: number | string;
}

export interface Shim {
  readonly symbol: string;
  readonly result?: Slot;
  readonly parameters: readonly Slot[];
  /** Uses `result`, `a0`, `a1` and so on. */
  readonly statement: string;
}

/** The declarations that a CUDA shim needs. They follow the header, whose own macros so cannot be disturbed. */
export const CUDA_SHIM_SUPPORT = `namespace bindline {
template <class T> using same = T;
template <class T, int N> using array = T[N];
// An array of Numba's for a reference to a C array, whose length the callee must know.
template <class T> struct any_length {
    T *start;
    template <int N> __device__ operator array<T, N> &() const { return *reinterpret_cast<array<T, N> *>(start); }
};
template <class T> __device__ any_length<T> elements(T *const &start) { return {start}; }
template <class T, int N> __device__ array<T, N> &elements(T (&all)[N]) { return all; }
}
`;

function pointerTo({ cxx }: Slot, name: string): string {
  return /[[($]/.test(cxx) ? `bindline::same<${cxx}> *${name}` : `${cxx}${cxx.endsWith("*") ? "" : " "}*${name}`;
}

/**
 * The one form of a shim, for both targets. Everything is passed by address, so that the C++ compiler alone decides
 * how values are passed to the function itself.
 */
export function shimSource(target: Target, { symbol, result, parameters, statement }: Shim): string {
  const list = [
    result ? pointerTo(result, "result") : "void *",
    ...parameters.map((slot, position) => pointerTo(slot, `a${position}`)),
  ].join(", ");
  const sized = [...parameters, ...(result ? [result] : [])].filter(({ size }) => size !== undefined);
  const checks = new Set(
    sized.map(({ cxx, size }) => `static_assert(sizeof(${cxx}) == ${size}, "generate the bindings again");`),
  );
  const body = [...checks, statement, "return 0;"].map((line) => `    ${line}\n`).join("");
  if (target === "cuda") return `extern "C" __device__ int ${symbol}(${list}) {\n${body}}`;
  return `BINDLINE_SHIM int ${symbol}(${list}) try {\n${body}} catch (...) {\n    return bindline::caught();\n}`;
}

/** The statement that constructs a value in a shim's result slot. */
export function storeResult(cxx: string, value: string): string {
  return `::new (static_cast<void *>(result)) bindline::same<${cxx}>(${value});`;
}

/** Numba calls it with the address of the place that holds the object's address. */
export function destructorSource(symbol: string, cxx: string): string {
  return `BINDLINE_SHIM void ${symbol}(${cxx} **object) { delete *object; }`;
}
