import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundle } from "../../scripts/bundler.js";

/** Tests run today's source, built far from any node_modules. PLUGPACK_DIST names another build. */
export default async function setup() {
  if (process.env.PLUGPACK_DIST) return;
  const folder = mkdtempSync(join(tmpdir(), "plugpack-build-"));
  process.env.PLUGPACK_DIST = join(folder, "dist");
  await bundle(process.env.PLUGPACK_DIST);
  return () => rmSync(folder, { recursive: true, force: true });
}
