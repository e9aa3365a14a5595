import { beforeAll, expect, test } from "vitest";
import { examplesIn } from "../support/manual.js";
import { Project, ROOT } from "../support/run.js";

process.env.NODE_EXTRA_CA_CERTS = process.env.TEST_CERTIFICATES;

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

test("the wheel works with neither Node nor clang, as a command, at run time and as a build's requirement", async () => {
  const project = new Project({
    "a.hpp": '#include <string>\ninline std::string one() { return "1"; }',
    "use/use.py": "import tally\nreveal_type(tally.text.summarize('a').words)",
  });
  await project.sh(`python -m pip wheel -q --no-deps -w wheels 'git+file://${source.folder}'
    python -m venv v; v/bin/pip install -q "$(ls wheels/*.whl)[clang]"; cp -r '${ROOT}/pipelines/examples/wheel' example
    compiler=$(python -c 'import sysconfig; print(sysconfig.get_config_var("CXX").split()[0])')
    mkdir bin; for each in sh c++ g++ $compiler as ld cmake ninja uname strip; do ln -sf "$(command -v $each)" bin; done`);
  const bare = async (script: string) => (await project.sh(`PATH=$PWD/v/bin:$PWD/bin; ${script}`)).stdout;
  expect(await bare("command -v node clang || echo neither")).toBe("neither\n");
  expect(await bare("bindline doctor")).toMatch(/ok +clang: 22/);
  expect(await bare(`bindline build a.hpp -o out -- -O0; cd out; python -c "import a; print(a.one())"`)).toBe("1\n");
  const crc = 'import bindline; print(bindline.load("zlib.h", libraries=["z"], flags=["-O0"]).crc32(0, b"hello", 5))';
  expect(await bare(`python -c '${crc}'`)).toBe("907060870\n");

  // The README's way from a loaded module to a wheel.
  const [explore, ship] = ["bindline.freeze", "bindline_add_module"].map(
    (word) => examplesIn("README.md").find(({ text }) => text.includes(word))?.text ?? "",
  );
  project.write({ "example/explore.txt": explore, "ship.txt": ship });
  await bare("cd example; python -m doctest explore.txt");
  await project.sh("cat ship.txt >>example/CMakeLists.txt");
  await bare(`pip wheel -q --no-deps -w made --find-links wheels --config-settings cmake.build-type=None ./example
    pip install -q made/*.whl; pip uninstall -qy bindline`);
  expect(await bare(`cd use; python -c 'import lib; print(lib.width["short"]())'`)).toBe("2\n");
  const calls = "import tally; print(tally.count_words('a b a'), tally.text.summarize('a b a'))";
  expect(await bare(`cd use; python -c "${calls}"`)).toBe("{'a': 2, 'b': 1} Summary(words=3, distinct=2)\n");
  const { stdout } = await project.sh("cd use; mypy --python-executable ../v/bin/python use.py");
  expect(stdout).toMatch(/Revealed type is "(builtins\.)?int"/);
});
