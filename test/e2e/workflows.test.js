// Plays each example workflow: plugpack's steps for real, and the others by their effect on the files.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { action } from "../support/built.js";
import {
  builds,
  bundle,
  nativePlugin,
  pythonPlugin,
  under,
  woxManifest,
  woxPlugin,
} from "../support/plugins.js";
import { server } from "../support/release.js";
import { project, put, workspace } from "../support/workspace.js";

const BUILT = {
  "ubuntu-latest": { "build/libdemo.so": builds.linux },
  "windows-latest": { "build/Release/demo.dll": builds.windows },
  "macos-latest": { "build/libdemo.dylib": builds.arm },
  "macos-15-intel": { "build/libdemo.dylib": builds.intel },
};
const THIN = ["linux-x86_64", "macos-aarch64", "macos-x86_64", "windows-x86_64"].map(
  (each) => `demo-1.2.0-${each}.zip`,
);
const EXAMPLES = {
  "check.yml": [pythonPlugin(), undefined],
  "ida-fat.yml": [nativePlugin(), ["demo-1.2.0.zip"]],
  "ida-python.yml": [pythonPlugin(), ["demo-1.2.0.zip"]],
  "ida-thin.yml": [nativePlugin(), THIN],
  "ida-versions.yml": [nativePlugin(), ["demo-1.2.0-ida9.1.zip", "demo-1.2.0-ida9.2.zip"]],
  "immutable.yml": [nativePlugin(), THIN],
  "provenance.yml": [pythonPlugin(), ["demo-1.2.0.zip"]],
  "thearchive.yml": [
    under("com.example.demo.thearchiveplugin", bundle()),
    ["com.example.demo.thearchiveplugin.zip"],
  ],
  "wox.yml": [{ "plugin.json": woxManifest() }, ["wox.plugin.demo.wox"]],
};

const legsOf = (job) =>
  Object.entries(job.strategy?.matrix ?? {}).reduce(
    (legs, [key, values]) => legs.flatMap((leg) => values.map((value) => ({ ...leg, [key]: value }))),
    [{}],
  );

const workflowIn = (...path) => parse(readFileSync(join(project, ...path), "utf8"));

async function playLeg(job, matrix, { source, artifacts, github }) {
  const cwd = workspace();
  const built = BUILT[matrix.os] ?? under("dist", woxPlugin());
  for (const { name, uses = "", with: given = {} } of job.steps) {
    const inputs = JSON.parse(
      JSON.stringify(given).replace(/\$\{\{ matrix\.(\w+) \}\}/g, (_, key) => matrix[key]),
    );
    if (uses.startsWith("actions/checkout")) put(cwd, source);
    if (name === "Build") put(cwd, built);
    if (uses.startsWith("actions/upload-artifact")) Object.assign(artifacts, under(inputs.name, built));
    if (uses.startsWith("actions/download-artifact")) put(cwd, under(inputs.path, artifacts));
    if (uses === "OWNER/plugpack@v1")
      expect(await action(cwd, inputs, { github })).toMatchObject({
        code: 0,
        stdout: expect.not.stringContaining("::warning"),
      });
  }
}

test.each(readdirSync(join(project, "examples/workflows")))("%s", async (name) => {
  const [source, assets] = EXAMPLES[name];
  const github = await server({ immutable: name !== "ida-thin.yml" });
  const artifacts = {};
  for (const job of Object.values(workflowIn("examples/workflows", name).jobs)) {
    // Only a job with the permission gets a tag to write to.
    const run = { source, artifacts, github: job.permissions?.contents === "write" ? github : undefined };
    await Promise.all(legsOf(job).map((matrix) => playLeg(job, matrix, run)));
  }
  const released = github.releases.map((release) => [
    release.draft,
    release.assets.map((asset) => asset.name).sort(),
  ]);
  expect(released).toEqual(assets ? [[false, assets]] : []);
});

test("the steps of this project's CI pass on the examples", async () => {
  const output = workspace();
  const steps = workflowIn(".github/workflows/ci.yml").jobs.examples.steps.filter(
    ({ uses }) => uses === "./",
  );
  for (const step of steps) {
    const inputs = {
      ...step.with,
      path: step.with.path.replaceAll("plugpack-out", output),
      "output-dir": output,
    };
    expect((await action(project, inputs)).code).toBe(0);
  }
  expect(readdirSync(output)).toHaveLength(7);
});
