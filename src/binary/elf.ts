import type { Content } from "../package/content.ts";
import { bareImage, type Image } from "./image.ts";
import { fileOffset, Malformed, type Mapping, Reader } from "./reader.ts";

const ARCHES: Record<number, string> = { 3: "x86", 40: "arm", 62: "x86_64", 183: "aarch64", 243: "riscv" };
const ET = { EXEC: 2, DYN: 3 };
const PT = { LOAD: 1, DYNAMIC: 2, INTERP: 3 };
const DT = {
  NEEDED: 1,
  HASH: 4,
  STRTAB: 5,
  SYMTAB: 6,
  SONAME: 14,
  RPATH: 15,
  RUNPATH: 29,
  GNU_HASH: 0x6ffffef5,
  FLAGS_1: 0x6ffffffb,
  VERNEED: 0x6ffffffe,
};
const DF_1_PIE = 0x8000000;
const SEGMENT_LIMIT = 256;

/** Reads through the program headers, as the loader does: section headers may be stripped. */
export function readElf(content: Content, symbols: readonly string[]): Image {
  const file = new Reader(content);
  const wide = file.u8(4) === 2;
  const bits = wide ? 64 : 32;
  if (file.u8(5) === 2)
    return bareImage(content, { system: "linux", arch: "big-endian", bits, kind: "other" });
  const word = wide ? file.u64 : file.u32;
  const width = bits / 8;
  const arch = ARCHES[file.u16(18)] ?? `machine ${file.u16(18)}`;
  const type = file.u16(16);
  const image = bareImage(content, {
    system: "linux",
    arch,
    bits,
    kind: type === ET.EXEC ? "executable" : "other",
  });

  const counts = 30 + 3 * width;
  if (file.u16(counts + 2) > SEGMENT_LIMIT) throw new Malformed("is damaged: it claims too many segments");
  const segments = Array.from({ length: file.u16(counts + 2) }, (_, index) => {
    const at = word(24 + width) + index * file.u16(counts);
    return {
      type: file.u32(at),
      offset: word(at + width),
      address: word(at + 2 * width),
      size: word(at + 4 * width),
    };
  });
  file.require(word(24 + 2 * width), file.u16(counts + 4) * file.u16(counts + 6));
  // Detached debug information keeps the headers of its library, with nothing in the dynamic segment.
  const dynamic = segments.find((segment) => segment.type === PT.DYNAMIC && segment.size > 0);
  if (!dynamic) return image;
  const loads: Mapping[] = segments.filter((segment) => segment.type === PT.LOAD && segment.size > 0);
  for (const { offset, size } of loads) file.require(offset, size);

  const tags = new Map<number, number[]>();
  for (let at = dynamic.offset; at < dynamic.offset + dynamic.size && word(at) !== 0; at += 2 * width) {
    const values = tags.get(word(at)) ?? [];
    values.push(word(at + width));
    tags.set(word(at), values);
  }
  const table = (tag: number) => tags.get(tag)?.map((address) => fileOffset(loads, address))[0];
  const strings = table(DT.STRTAB);
  const symbolTable = table(DT.SYMTAB);
  if (strings === undefined || symbolTable === undefined) return image;
  const names = (tag: number) => (tags.get(tag) ?? []).map((offset) => file.name(strings + offset));

  const defines = (index: number, symbol: string) => {
    const at = symbolTable + index * (wide ? 24 : 16);
    const info = at + (wide ? 4 : 12);
    const visible = file.u8(info) >> 4 !== 0 && [0, 3].includes(file.u8(info + 1) & 3);
    return visible && file.u16(info + 2) !== 0 && file.name(strings + file.u32(at)) === symbol;
  };
  const [gnuHash, sysvHash] = [table(DT.GNU_HASH), table(DT.HASH)];
  const candidates = (symbol: string) => {
    if (gnuHash !== undefined) return gnuChain(file, gnuHash, width, symbol);
    return sysvHash === undefined ? [] : sysvChain(file, sysvHash, symbol);
  };

  const [ownName] = names(DT.SONAME);
  const interpreted = segments.some((segment) => segment.type === PT.INTERP) && ownName === undefined;
  const program = type !== ET.DYN || interpreted || ((tags.get(DT.FLAGS_1)?.[0] ?? 0) & DF_1_PIE) !== 0;
  return {
    ...image,
    kind: program ? "executable" : "library",
    exports: symbols.filter((symbol) => [...candidates(symbol)].some((index) => defines(index, symbol))),
    imports: names(DT.NEEDED),
    searchPaths: [...names(DT.RUNPATH), ...names(DT.RPATH)].flatMap((paths) => paths.split(":")),
    ownName,
    minimumVersion: glibcNeeded(file, table(DT.VERNEED), strings),
  };
}

function* gnuChain(file: Reader, table: number, width: number, symbol: string): Generator<number> {
  const [bucketCount, first] = [file.u32(table), file.u32(table + 4)];
  if (bucketCount === 0) return;
  const buckets = table + 16 + file.u32(table + 8) * width;
  const hash = Buffer.from(symbol).reduce((sum, byte) => (sum * 33 + byte) >>> 0, 5381);
  const start = file.u32(buckets + 4 * (hash % bucketCount));
  if (start === 0 || start < first) return;
  for (let index = start; ; index++) {
    yield index;
    if (file.u32(buckets + 4 * (bucketCount + index - first)) & 1) return;
  }
}

function* sysvChain(file: Reader, table: number, symbol: string): Generator<number> {
  const bucketCount = file.u32(table);
  if (bucketCount === 0) return;
  const hash = Buffer.from(symbol).reduce((sum, byte) => {
    const next = (sum << 4) + byte;
    return (next ^ ((next & 0xf0000000) >>> 24)) & 0x0fffffff;
  }, 0);
  const link = (slot: number) => file.u32(table + 8 + 4 * slot);
  for (let index = link(hash % bucketCount); index !== 0; index = link(bucketCount + index)) yield index;
}

function glibcNeeded(file: Reader, table: number | undefined, strings: number): string | undefined {
  const follow = (at: number, field: number) =>
    file.u32(at + field) ? at + file.u32(at + field) : undefined;
  const versions: string[] = [];
  for (let need = table; need !== undefined; need = follow(need, 12)) {
    for (let entry = follow(need, 8); entry !== undefined; entry = follow(entry, 12)) {
      const version = /^GLIBC_([\d.]{1,12})$/.exec(file.name(strings + file.u32(entry + 8)))?.[1];
      if (version) versions.push(version);
    }
  }
  const rank = (version: string) => version.replace(/\d+/g, (part) => part.padStart(4, "0"));
  return versions.reduce<string | undefined>(
    (top, each) => (top && rank(top) > rank(each) ? top : each),
    undefined,
  );
}
