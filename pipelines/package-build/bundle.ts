// Joins the command line into one script with its bytecode, which starts several times faster than its modules do.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build, type Metafile, type Plugin } from "esbuild";
import { packagePath } from "../../ir-schema/package-root.js";
import { writeFiles } from "../../stages/system/files.js";
import { BUNDLE, BYTECODE } from "../cli/bundled-program.js";

/** A script cannot import by itself, so it is given a function that does. */
const importsByCall: Plugin = {
  name: "imports by call",
  setup: ({ onLoad }) =>
    onLoad({ filter: /custom-renderers\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/\bimport\(/g, "importModule("),
    })),
};

function licences({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
  const texts = [...new Set(folders)].sort().map((folder) => {
    const name = readdirSync(packagePath(folder)).find((each) => /^licen[cs]e/i.test(each));
    const { license, author } = JSON.parse(readFileSync(packagePath(folder, "package.json"), "utf8"));
    const text = name ? readFileSync(packagePath(folder, name), "utf8") : `${license}, ${author?.name ?? author}\n`;
    return `# ${folder.replace(/.*node_modules\//, "")}\n\n${text}`;
  });
  return texts.join("\n");
}

function bytecode(source: string): Buffer {
  // Every function is compiled now. The result is accepted only under the flags that hold when it is written.
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename: BUNDLE });
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

export async function writeBundle(): Promise<void> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: packagePath(),
    entryPoints: ["dist/pipelines/cli/program.js"],
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    format: "cjs",
    // nunjucks loads it only to watch files.
    external: ["chokidar"],
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: '(function (module, require, importModule, bundleUrl) {\n"use strict";' },
    footer: { js: "})" },
    plugins: [importsByCall],
  });
  const source = outputFiles[0]?.text ?? "";
  writeFiles([
    { path: BUNDLE, content: source },
    { path: BYTECODE, content: bytecode(source) },
    { path: join(BUNDLE, "../LICENSES.txt"), content: licences(metafile) },
  ]);
}
