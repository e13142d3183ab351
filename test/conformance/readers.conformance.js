import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli } from "../support/built.js";
import { woxPlugin } from "../support/plugins.js";
import { binary, json, workspace } from "../support/workspace.js";
import { cache, output } from "./tools.js";

const sha256 = (data) => createHash("sha256").update(data).digest("hex");
const UNPACKERS = {
  unzip: (path) => ["unzip", ["-q", path]],
  zipfile: (path) => ["python3", ["-m", "zipfile", "-e", path, "."]],
  bsdtar: (path) => ["bsdtar", ["-xf", path]],
};

const FILES = {
  ...woxPlugin(),
  "plugin.json": json(woxPlugin()["plugin.json"]),
  empty: "",
  "bin/tool": binary("tool-linux"),
  "données/日本語.txt": "é",
  // Machine code, over several blocks.
  "large.bin": readFileSync(process.execPath).subarray(20_000_000, 23_500_000),
};
const MANY = Object.fromEntries(
  Array.from({ length: 66_000 }, (_, index) => [`many/${index % 100}/${index}`, `${index}`]),
);

test.each([
  ["level 6", FILES, "6"],
  ["level 0", FILES, "0"],
  ["66,000 entries", { ...FILES, ...MANY }, "6"],
])("unzip, Python, bsdtar and Go read what was packed: %s", { timeout: 0 }, async (_, files, level) => {
  const cwd = workspace(files);
  const { assets } = await cli(cwd, ["pack", "--compression-level", level, "--checksums", "--json"]);
  const path = join(cwd, assets[0].path);
  for (const [name, command] of Object.entries(UNPACKERS)) {
    const folder = workspace();
    output(...command(path), { cwd: folder, env: { PATH: process.env.PATH, LC_ALL: "C.UTF-8" } });
    expect(
      Object.keys(files).filter((each) => !readFileSync(join(folder, each)).equals(Buffer.from(files[each]))),
    ).toEqual([]);
    // Python's zipfile restores no modes.
    if (name !== "zipfile") expect(statSync(join(folder, "bin/tool")).mode & 0o100).toBe(0o100);
  }
  const lines = Object.entries(files).map(
    ([name, data]) => `${name}\t${name === "bin/tool" ? 755 : 644}\t${sha256(data)}`,
  );
  expect(output(cache("bin/readzip"), [path]).trim().split("\n").sort()).toEqual(lines.sort());
  expect(
    output("sha256sum", ["-c", `${assets[0].name}.sha256`], { cwd: join(cwd, "plugpack-out") }),
  ).toContain("OK");
});
