import { join } from "node:path";
import { bundle, root } from "./bundler.js";

await bundle(join(root, "dist"));
