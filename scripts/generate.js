import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./bundler.js";
import { generatedFiles } from "./generated.js";

for (const [name, text] of Object.entries(await generatedFiles())) writeFileSync(join(root, name), text);
