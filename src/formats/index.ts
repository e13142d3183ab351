import type { Format } from "./format.ts";

export const formats: readonly Format[] = [];
