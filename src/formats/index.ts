import type { Format } from "./format.ts";
import { ida } from "./ida/index.ts";

export const formats: readonly Format[] = [ida];
