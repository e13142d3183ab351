// Starts the built action and CLI as processes.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { project, workspace } from "./workspace.js";

export const dist = () => process.env.PLUGPACK_DIST ?? join(project, "dist");

// Nothing of a runner that the tests themselves run on may reach the product. Port 9 is on loopback.
const baseEnv = () => ({
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => /^(PATH|SYSTEMROOT|TE?MP|TMPDIR)$/i.test(name)),
  ),
  GITHUB_API_URL: "http://127.0.0.1:9",
});

export function start(command, args, { cwd, env } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, {
      cwd,
      env: { ...baseEnv(), ...env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => {
        output[name] += text;
      });
    }
    child.on("error", reject).on("close", (code) => resolve({ code, ...output }));
  });
}

/** Runs the CLI. With `--json`, `assets` and `diagnostics` are what it printed. */
export async function cli(cwd, args, env = {}) {
  const result = await start(process.execPath, [join(dist(), "cli.js"), ...args], { cwd, env });
  return args.includes("--json") ? { ...result, ...JSON.parse(result.stdout) } : result;
}

/** The variables that a runner sets for a step with `inputs`, and a reader of what the step leaves. */
export function runnerFor(inputs, { github, ref = github ? "refs/tags/v1.2.0" : "refs/heads/main" } = {}) {
  const files = workspace({ output: "", summary: "" });
  const declared = parse(readFileSync(join(project, "action.yml"), "utf8")).inputs;
  for (const name of Object.keys(inputs))
    if (!declared[name]) throw new Error(`action.yml has no input ${name}`);
  const values = { token: github ? "test-token" : "", ...inputs };
  const env = {
    GITHUB_ACTIONS: "true",
    GITHUB_REF: ref,
    GITHUB_REPOSITORY: "octo/demo",
    GITHUB_OUTPUT: join(files, "output"),
    GITHUB_STEP_SUMMARY: join(files, "summary"),
    ...(github && { GITHUB_API_URL: github.url }),
  };
  for (const [name, input] of Object.entries(declared)) {
    env[`INPUT_${name.toUpperCase()}`] = [values[name] ?? input.default ?? ""].flat().join("\n");
  }
  const left = () => {
    const written = readFileSync(env.GITHUB_OUTPUT, "utf8").replaceAll("\r\n", "\n");
    const pairs = [...written.matchAll(/^([\w-]+)<<(\S+)\n([\s\S]*?)\n\2$/gm)].map(([, name, , value]) => [
      name,
      value,
    ]);
    return { outputs: Object.fromEntries(pairs), summary: readFileSync(env.GITHUB_STEP_SUMMARY, "utf8") };
  };
  return { env, left };
}

/** Runs the action as a runner does. With `github`, a test server, it runs on the tag v1.2.0. */
export async function action(cwd, inputs = {}, { env, ...run } = {}) {
  const runner = runnerFor(inputs, run);
  const result = await start(process.execPath, [join(dist(), "index.js")], {
    cwd,
    env: { ...runner.env, GITHUB_WORKSPACE: cwd, ...env },
  });
  return { ...result, ...runner.left() };
}
