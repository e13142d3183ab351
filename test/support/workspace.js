import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const project = fileURLToPath(new URL("../..", import.meta.url));

/** The bytes of a real binary from test/fixtures/binaries. */
export const binary = (name) => readFileSync(join(project, "test/fixtures/binaries", name));

export const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

/** Writes files below `folder`. A value is text, bytes, or an object to store as JSON. */
export function put(folder, files) {
  for (const [path, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof data === "string" || Buffer.isBuffer(data) ? data : json(data));
  }
  return folder;
}

const made = [];

/** A new folder with `files` in it, which `removeWorkspaces` removes. */
export function workspace(files = {}) {
  made.push(realpathSync.native(mkdtempSync(join(tmpdir(), "plugpack-test-"))));
  return put(made.at(-1), files);
}

export function removeWorkspaces() {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
