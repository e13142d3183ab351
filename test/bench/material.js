// Real machine code and real source text, from Node itself and from node_modules.
import { appendFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { project } from "../support/workspace.js";

export const MB = 1000 * 1000;

const installed = readdirSync(join(project, "node_modules"), { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map((entry) => join(entry.parentPath, entry.name))
  .sort();

/** Gives the next bytes of a pool, and starts over at its end. Deflate cannot see a repeat that far back. */
function tap(paths) {
  const pool = Buffer.concat(paths.map((path) => readFileSync(path)));
  let offset = 0;
  return (length) => {
    if (offset + length > pool.length) offset = 0;
    offset += length;
    return pool.subarray(offset - length, offset);
  };
}

const isProgram = (path) => !/\.\w+$/.test(path) && statSync(path).size > 5 * MB;
const code = tap([process.execPath, ...installed.filter(isProgram)]);
const text = tap(installed.filter((path) => /\.([cm]?js|ts)$/.test(path) && !/\.min\./.test(path)));

/** Writes a real plugin's headers, followed by machine code up to `size`. */
export function writeBinary(path, plugin, size) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, plugin);
  for (let left = size - plugin.length; left > 0; left -= 10 * MB)
    appendFileSync(path, code(Math.min(left, 10 * MB)));
}

/** Source files of 0.5 to 15.5 kB, 8 kB on average, 50 to a folder. */
export const sources = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `lib/${Math.floor(index / 50)}/${index}.py`,
      text(500 + (index % 16) * 1000),
    ]),
  );
