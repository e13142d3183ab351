// Runs the pipeline in this process, for the many tests that do not concern a front end.
import { readOptions } from "../../src/options.ts";
import { run } from "../../src/pipeline.ts";
import { assetsOf } from "../../src/report/assets.ts";

const log = { info() {}, progress: () => ({ advance() {}, end() {} }) };

export async function pack(cwd, inputs = {}, env = {}) {
  const options = readOptions((name) => [inputs[name] ?? ""].flat().join("\n"));
  const outcome = await run(options, { cwd, env, frontEnd: "cli", log });
  const rulesOf = (severity) =>
    outcome.diagnostics.filter((each) => each.severity === severity).map(({ rule }) => rule);
  return {
    ...outcome,
    assets: assetsOf(outcome, cwd),
    errors: rulesOf("error"),
    warnings: rulesOf("warning"),
    notices: rulesOf("notice"),
    finding: (rule) => outcome.diagnostics.find((each) => each.rule === rule),
  };
}

export const check = (cwd, inputs = {}, env = {}) => pack(cwd, { ...inputs, command: "check" }, env);
