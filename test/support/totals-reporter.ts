import type { Reporter, TestModule } from "vitest/node";

/** Ends the output with one plain line of totals. */
export default class TotalsReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]) {
    const states = modules.flatMap((module) => [...module.children.allTests()].map((test) => test.result().state));
    const count = (state: string) => states.filter((each) => each === state).length;
    console.log(`${count("passed")} passed, ${count("failed")} failed`);
  }
}
