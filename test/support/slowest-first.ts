import { BaseSequencer, type TestSpecification } from "vitest/node";

const SLOWEST = [
  "python/python",
  "safety/safety",
  "bindings/bindings",
  "numba/cuda",
  "plain/plain",
  "pipelines/install",
  "numba/cpu",
  "cxx/cxx",
  "docs/manual",
  "runtime/parts",
];

/** Starts the slowest files first, so that no worker is left alone with one at the end. */
export default class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const isSlow = ({ moduleId }: TestSpecification) => SLOWEST.some((name) => moduleId.endsWith(`${name}.test.ts`));
    const sorted = await super.sort(files);
    return [...sorted.filter(isSlow), ...sorted.filter((file) => !isSlow(file))];
  }
}
