import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pythonPlugin, under } from "../support/plugins.js";
import { project, workspace } from "../support/workspace.js";
import { output } from "./tools.js";

function tarball() {
  const folder = workspace();
  return join(
    folder,
    output("npm", ["pack", "--silent", "--pack-destination", folder], { cwd: project }).trim(),
  );
}

/** A repository of the files as they are now, committed or not. */
function gitUrl() {
  const cwd = workspace();
  for (const name of ["package.json", "package-lock.json", "action.yml", "dist"])
    cpSync(join(project, name), join(cwd, name), { recursive: true });
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Test"],
  ])
    output("git", args, { cwd });
  return `git+file://${cwd}`;
}

test.each([tarball, gitUrl])("plugpack packs when it is installed elsewhere: %o", (source) => {
  const cwd = workspace({ "package.json": {}, ...under("plugin", pythonPlugin()) });
  output("npm", ["install", "--offline", "--silent", source()], { cwd });
  expect(output(join(cwd, "node_modules/.bin/plugpack"), ["pack"], { cwd })).toContain("demo-1.2.0.zip");
});
