import { beforeAll, expect, test } from "vitest";
import { Project, ROOT } from "../support/run.js";

// A repository of the working tree's files, so that the tests see what a commit would hold.
const source = new Project();
beforeAll(() =>
  source.sh(`(cd '${ROOT}'; git ls-files -z --cached --others --exclude-standard | tar c --null --ignore-failed-read -T -) | tar x
    git init -q; git add -A; git -c user.name=test -c user.email=test@example.invalid commit -qm test`),
);

async function buildsAModule(from: string) {
  const project = new Project({ "package.json": "{}", "a.hpp": "inline int one() { return 1; }" });
  await project.sh(
    `npm install --prefer-offline --no-audit --no-fund '${from}'; node_modules/.bin/bindline build a.hpp -o out -- -O0`,
  );
  expect(await project.python("import a; print(a.one())")).toBe("1");
  expect(
    (await project.sh(`node -e 'import("bindline").then((b) => console.log(typeof b.generateCode))'`)).stdout,
  ).toBe("function\n");
  return Object.keys(project.tree("node_modules/bindline"));
}

test("the tarball installs, and holds the product and no tests", async () => {
  const packed = new Project();
  await packed.sh(
    `git clone -q '${source.folder}' .; ln -s '${ROOT}/node_modules'; npm pack --silent; mv bindline-*.tgz package.tgz`,
  );
  const files = await buildsAModule(packed.path("package.tgz"));
  const wanted = [
    "LICENSE",
    "ir-schema/ir.schema.json",
    "dist/pipelines/index.d.ts",
    "pipelines/cmake/bindlineConfig.cmake",
    "templates/pyi/module.pyi.njk",
  ];
  expect(files).toEqual(expect.arrayContaining(wanted));
  expect(files.filter((name) => /(^|\/)test\/|\.test\./.test(name))).toEqual([]);
});

test("a git URL installs", async () => {
  await buildsAModule(`git+file://${source.folder}`);
});
