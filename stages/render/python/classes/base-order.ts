// Whether Python can put a class's bases in order.
//
// C++ lets one class derive from `A, B`, another from `B, A`, and a third from both. Python's own rule refuses the third.

import type { BoundClass } from "../planner.js";

/** The C3 linearization of some orders. Undefined if they contradict each other. */
function merged(given: readonly (readonly BoundClass[])[]): BoundClass[] | undefined {
  const result: BoundClass[] = [];
  let orders = given.filter((each) => each.length > 0);
  while (orders.length > 0) {
    const next = orders
      .flatMap((each) => each[0] ?? [])
      .find((head) => orders.every((each) => each.indexOf(head) <= 0));
    if (!next) return undefined;
    result.push(next);
    orders = orders.map((each) => each.filter((one) => one !== next)).filter((each) => each.length > 0);
  }
  return result;
}

export class BaseOrders {
  private readonly known = new Map<BoundClass, readonly BoundClass[] | undefined>();

  constructor(private readonly basesOf: (bound: BoundClass) => readonly BoundClass[]) {}

  private orderOf(bound: BoundClass): readonly BoundClass[] | undefined {
    if (this.known.has(bound)) return this.known.get(bound);
    const bases = this.basesOf(bound);
    const orders = bases.map((base) => this.orderOf(base));
    const inherited = orders.every((each) => each !== undefined) ? merged([...orders, bases]) : undefined;
    const order = inherited && [bound, ...inherited];
    this.known.set(bound, order);
    return order;
  }

  /** Whether the class needs an order of the runtime's. A class with one base just follows that. */
  isTangled(bound: BoundClass): boolean {
    return this.basesOf(bound).length > 1 && this.orderOf(bound) === undefined;
  }
}
