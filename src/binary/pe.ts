import type { Content } from "../package/content.ts";
import { bareImage, type Image } from "./image.ts";
import { fileOffset, Malformed, type Mapping, Reader } from "./reader.ts";

const ARCHES = new Map([
  [0x14c, "x86"],
  [0x1c4, "arm"],
  [0x8664, "x86_64"],
  [0xaa64, "aarch64"],
]);
const DIRECTORY = { EXPORT: 0, IMPORT: 1, CERTIFICATE: 4, DELAY_IMPORT: 13 };
const SIGNATURE = 0x4550;
const PE32_PLUS = 0x20b;
const IS_DLL = 0x2000;
const SECTION_LIMIT = 256;

export function readPe(content: Content, symbols: readonly string[]): Image {
  const file = new Reader(content);
  const header = file.u32(0x3c);
  if (file.u32(header) !== SIGNATURE) throw new Malformed("is damaged: it has no PE header");
  const optional = header + 24;
  const wide = file.u16(optional) === PE32_PLUS;
  const machine = file.u16(header + 4);

  if (file.u16(header + 6) > SECTION_LIMIT) throw new Malformed("is damaged: it claims too many sections");
  const sections: Mapping[] = Array.from({ length: file.u16(header + 6) }, (_, index) => {
    const at = optional + file.u16(header + 20) + index * 40;
    return { address: file.u32(at + 12), size: file.u32(at + 16), offset: file.u32(at + 20) };
  });
  for (const { offset, size } of sections) if (size > 0) file.require(offset, size);

  const directories = optional + (wide ? 112 : 96);
  const field = (index: number, part = 0) =>
    index < file.u32(directories - 4) ? file.u32(directories + index * 8 + part) : 0;
  // The only directory that holds a file offset: a signature lies past the last section.
  file.require(field(DIRECTORY.CERTIFICATE), field(DIRECTORY.CERTIFICATE, 4));
  const follow = (at: number) => fileOffset(sections, file.u32(at));

  const libraries = (directory: number, entrySize: number, nameField: number) => {
    const names: string[] = [];
    if (field(directory) === 0) return names;
    for (let at = fileOffset(sections, field(directory)) + nameField; file.u32(at) !== 0; at += entrySize) {
      names.push(file.name(follow(at)));
    }
    return names;
  };

  // Export names are sorted, and Windows bisects them too.
  const exported = (symbol: string) => {
    if (field(DIRECTORY.EXPORT) === 0) return false;
    const table = fileOffset(sections, field(DIRECTORY.EXPORT));
    for (let [low, high] = [0, file.u32(table + 24)]; low < high; ) {
      const middle = Math.floor((low + high) / 2);
      const name = file.name(follow(follow(table + 32) + middle * 4));
      if (name === symbol) return true;
      if (name < symbol) low = middle + 1;
      else high = middle;
    }
    return false;
  };

  const delayed = libraries(DIRECTORY.DELAY_IMPORT, 32, 4);
  return {
    ...bareImage(content, {
      system: "windows",
      arch: ARCHES.get(machine) ?? `machine ${machine}`,
      bits: wide ? 64 : 32,
      kind: file.u16(header + 22) & IS_DLL ? "library" : "executable",
    }),
    exports: symbols.filter(exported),
    imports: [...libraries(DIRECTORY.IMPORT, 20, 12), ...delayed],
    optionalImports: delayed,
  };
}
