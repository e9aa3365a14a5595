import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives the run its own scratch folder and an empty cache, so that no earlier run can help it. */
export default function setUp() {
  const folder = mkdtempSync(join(tmpdir(), "bindline-tests-"));
  process.env.TEST_SCRATCH = folder;
  process.env.BINDLINE_CACHE_DIR = join(folder, "cache");
  process.env.PYTEST_DISABLE_PLUGIN_AUTOLOAD = "1";
  // Node parses this file at each start, which can take longer than the start itself. Only the installs need it.
  process.env.TEST_CERTIFICATES = process.env.NODE_EXTRA_CA_CERTS ?? "";
  delete process.env.NODE_EXTRA_CA_CERTS;
  return () => rmSync(folder, { recursive: true, force: true });
}
