// Joins the command line into one file, which starts several times faster than its modules do.
import { readdirSync, readFileSync } from "node:fs";
import { build, type Metafile } from "esbuild";
import { packagePath } from "../../ir-schema/package-root.js";
import { writeFiles } from "../../stages/system/files.js";
import { join } from "../../stages/system/platform/paths.js";

/** It lies as deep as `package-root.js`, which finds the package from its own place. */
const BUNDLE = packagePath("dist/bundle/program.js");
/** The dependencies that are CommonJS modules ask for Node's own in this way. */
const DEFINE_REQUIRE =
  'import { createRequire as requireFor } from "node:module"; const require = requireFor(import.meta.url);';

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

export async function writeBundle(): Promise<void> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: packagePath(),
    entryPoints: ["dist/pipelines/cli/program.js"],
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    format: "esm",
    // nunjucks loads it only to watch files.
    external: ["chokidar"],
    banner: { js: DEFINE_REQUIRE },
  });
  const source = outputFiles[0]?.text ?? "";
  writeFiles([
    { path: BUNDLE, content: source },
    { path: join(BUNDLE, "../LICENSES.txt"), content: licences(metafile) },
  ]);
}
