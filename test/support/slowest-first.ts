import { BaseSequencer, type TestSpecification } from "vitest/node";

const SLOWEST = [
  "numba/numba",
  "python/python",
  "pipelines/install",
  "safety/safety",
  "bindings/bindings",
  "docs/manual",
  "runtime/parts",
  "stages/large-headers",
];

/** Starts the slowest files first, so that no worker is left alone with one at the end. */
export default class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const isSlow = ({ moduleId }: TestSpecification) => SLOWEST.some((name) => moduleId.endsWith(`${name}.test.ts`));
    const sorted = await super.sort(files);
    return [...sorted.filter(isSlow), ...sorted.filter((file) => !isSlow(file))];
  }
}
