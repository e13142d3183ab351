import { dirname, resolve } from "node:path";
import type { Job } from "../job.ts";
import { expand, type Match, matchesOf, outermost } from "./expand.ts";

/** The `artifacts`, `include`, `exclude` and `output-dir` inputs, as paths on disk. */
export interface Selection {
  output: string;
  artifacts: Match[];
  /** `folder` is where `from -> folder/` places the match. */
  includes: (Match & { folder?: string })[];
  /** Whether `exclude` names the path or a folder above it. */
  excluded(path: string): boolean;
}

export async function select(job: Job): Promise<Selection> {
  const { options, cwd } = job;
  const includes: Selection["includes"] = [];
  for (const item of options.include) {
    const [from = "", folder] = item.split(/\s+->\s*/);
    for (const match of outermost(await expand(job, "include", [from]))) includes.push({ ...match, folder });
  }
  const excludes = new Set<string>();
  for (const item of options.exclude) for (const { path } of await matchesOf(cwd, item)) excludes.add(path);
  const excluded = (path: string): boolean =>
    excludes.size > 0 && (excludes.has(path) || (path !== dirname(path) && excluded(dirname(path))));
  return {
    output: resolve(cwd, options["output-dir"]),
    artifacts: outermost(await expand(job, "artifacts", options.artifacts)),
    includes,
    excluded,
  };
}
