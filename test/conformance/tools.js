import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { project, workspace } from "../support/workspace.js";

export const cache = (path) => join(project, ".cache", path);

export const output = (command, args, options) =>
  execFileSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 28, ...options });

/** The rows of a corpus file; none without a corpus. */
export const corpus = (name) =>
  process.env.CORPUS
    ? readFileSync(join(process.env.CORPUS, name), "utf8")
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line))
    : [];

/** HCLI in a home of its own, with nowhere to connect to but a closed port on loopback. */
export function hcliEnv() {
  const [home, nowhere] = [workspace(), "http://127.0.0.1:9"];
  const addresses = ["HCLI_API_URL", "GITHUB_API_URL", "https_proxy", "http_proxy"].map((name) => [
    name,
    nowhere,
  ]);
  return {
    PATH: process.env.PATH,
    HOME: home,
    HCLI_IDAUSR: join(home, "ida"),
    HCLI_DISABLE_UPDATES: "1",
    ...Object.fromEntries(addresses),
  };
}

/** Puts questions to the real HCLI; judge.py lists them. */
export function askHcli(questions) {
  const input = questions.map((question) => JSON.stringify(question)).join("\n");
  const answers = output(cache("hcli/bin/python"), [join(project, "test/conformance/judge.py")], {
    input,
    env: hcliEnv(),
  });
  return answers
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}
