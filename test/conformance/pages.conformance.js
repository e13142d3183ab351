// Authors copy the examples of the hosts' own format pages, which lie in formats/ beside the corpus.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check, packed } from "../support/core.js";
import { bundle, idaManifest, PYTHON_ENTRY, woxManifest } from "../support/plugins.js";
import { askHcli } from "./tools.js";

const withPages = test.skipIf(!process.env.CORPUS);

const examplesIn = (page) =>
  [...readFileSync(join(process.env.CORPUS, "../formats", page), "utf8").matchAll(/```json\n(.*?)```/gs)].map(
    ([, text]) => JSON.parse(text),
  );

withPages("HCLI installs each example of the IDA page, once it is packed", async () => {
  const questions = [];
  for (const example of examplesIn("ida-packaging.md")) {
    const manifest = example.plugin ? example : idaManifest({ ...example, logoPath: undefined });
    const run = await packed({ "ida-plugin.json": manifest, [manifest.plugin.entryPoint]: PYTHON_ENTRY });
    questions.push(["installs", join(run.cwd, run.assets[0].path)]);
  }
  expect(askHcli(questions)).toEqual([null, null, null, null]);
});

withPages("each example of the Wox page is packed in the form that Wox loads", async () => {
  const remaining = [];
  for (const example of examplesIn("wox-plugin-json.md")) {
    const run = await packed({
      "plugin.json": woxManifest(example),
      "index.js": "exports.plugin = {};",
      "main.py": "plugin = 1",
    });
    expect(run.warnings).not.toEqual([]);
    remaining.push(
      (await check(run.cwd, { path: run.assets[0].path })).diagnostics.map(({ message }) => message),
    );
  }
  expect(remaining).toEqual([[], [], [expect.stringContaining('"dynamic"')]]);
});

withPages("the example of The Archive's page passes", async () => {
  const [example] = examplesIn("thearchive-bundle.md");
  expect(await packed(bundle(example))).toMatchObject({ passed: true, warnings: [] });
});
