import { peek, peekText } from "../../manifest/manifest.ts";
import { type Format, oneAssetEach } from "../format.ts";
import { check } from "./check.ts";
import { planOne } from "./plan.ts";
import { MANIFEST } from "./plugin.ts";
import { woxRule } from "./rules.ts";
import { isScript } from "./script.ts";
import { releaseFindings } from "./store.ts";

const OWN_KEY = /^(TriggerKeywords|MinWoxVersion|Runtime|ExecuteFileName|ActionKeywords?)$/i;

export const wox: Format = {
  id: "wox",
  title: "Wox",
  rules: woxRule.rules,
  manifest: MANIFEST,
  manifestNames: /^plugin\.json$/,
  recognises: (file) =>
    isScript(file)
      ? /"(TriggerKeywords|MinWoxVersion)"|@wox\.id/i.test(peekText(file))
      : Object.keys(peek(file)).some((key) => OWN_KEY.test(key)),
  plan: oneAssetEach(planOne),
  check,
  reviewRelease: releaseFindings,
};
