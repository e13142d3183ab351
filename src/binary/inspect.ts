import type { Content } from "../package/content.ts";
import { readElf } from "./elf.ts";
import type { Image } from "./image.ts";
import { isMachO, readMachO } from "./macho.ts";
import { readPe } from "./pe.ts";
import { Malformed } from "./reader.ts";
import { isUniversal, slicesOf } from "./universal.ts";

export interface Inspection {
  images: Image[];
  /** Why there are no images. It completes "the file ...". */
  fault?: string;
}

const LFS_POINTER = "version https://git-lfs";

type Parser = (content: Content, symbols: readonly string[]) => Image[];

function parserFor(head: Buffer): Parser | undefined {
  if (head.length < 4) return undefined;
  if (head.toString("latin1", 0, 4) === "\x7fELF") return (content, symbols) => [readElf(content, symbols)];
  if (head.toString("latin1", 0, 2) === "MZ") return (content, symbols) => [readPe(content, symbols)];
  if (isMachO(head.readUInt32LE(0))) return (content, symbols) => [readMachO(content, symbols)];
  if (isUniversal(head))
    return (content, symbols) => slicesOf(content).map((slice) => readMachO(slice, symbols));
  return undefined;
}

export const startsLikeBinary = (head: Buffer): boolean => parserFor(head) !== undefined;

/** What a file is by its bytes, and which of `symbols` it exports. Bears any input. */
export function inspect(content: Content, symbols: readonly string[] = []): Inspection {
  const head = content.read(0, 64);
  const parse = parserFor(head);
  if (head.length === 0) return { images: [], fault: "is empty" };
  if (head.toString("latin1").startsWith(LFS_POINTER)) {
    return { images: [], fault: "is a Git LFS pointer, not the binary itself" };
  }
  if (!parse) return { images: [], fault: "is not an ELF, PE or Mach-O binary" };
  try {
    return { images: parse(content, symbols) };
  } catch (error) {
    if (error instanceof Malformed) return { images: [], fault: error.message };
    throw error;
  }
}
