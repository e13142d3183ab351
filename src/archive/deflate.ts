import { promisify } from "node:util";
import { constants, deflateRaw, deflateRawSync } from "node:zlib";
import type { PackageFile } from "../package/view.ts";

/** A piece of a file. Its boundaries depend on the file alone, so the bytes are the same on any number of cores. */
export interface Block {
  file: PackageFile;
  first: boolean;
  last: boolean;
  plain: Buffer;
  /** Absent at level 0. */
  deflated?: Buffer;
}

const BLOCK = 1024 * 1024;
const DICTIONARY = 32 * 1024;
// Below this, the trip to the thread pool costs more than the work.
const INLINE = 2048;
const AHEAD = { bytes: 4 * BLOCK, blocks: 32 };

const deflateOnPool = promisify(deflateRaw);

async function blockAt(file: PackageFile, offset: number, level: number): Promise<Block> {
  const primed = Math.min(offset, DICTIONARY);
  const bytes = file.content.read(offset - primed, primed + BLOCK);
  const block = {
    file,
    first: offset === 0,
    last: offset + BLOCK >= file.content.size,
    plain: bytes.subarray(primed),
  };
  if (level === 0) return block;
  const options = {
    level,
    // One output buffer, so that a block is one job for the pool.
    chunkSize: block.plain.length + 1024,
    // A sync flush ends on a byte boundary, where the next block's output can follow.
    finishFlush: block.last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    dictionary: primed > 0 ? bytes.subarray(0, primed) : undefined,
  };
  const inline = block.plain.length < INLINE;
  return {
    ...block,
    deflated: inline ? deflateRawSync(block.plain, options) : await deflateOnPool(block.plain, options),
  };
}

/** The blocks of all files in order, deflated a bounded way ahead of the reader. */
export async function* blocksOf(files: PackageFile[], level: number): AsyncGenerator<Block> {
  const ahead: { size: number; block: Promise<Block> }[] = [];
  let bytes = 0;
  for (const file of files) {
    for (let offset = 0; offset === 0 || offset < file.content.size; offset += BLOCK) {
      const block = blockAt(file, offset, level);
      // It is awaited in its turn; a failure before then is not an unhandled one.
      block.catch(() => {});
      const size = Math.min(BLOCK, file.content.size - offset);
      ahead.push({ size, block });
      bytes += size;
      while (bytes >= AHEAD.bytes || ahead.length >= AHEAD.blocks) {
        const next = ahead.shift();
        if (!next) break;
        bytes -= next.size;
        yield next.block;
      }
    }
  }
  for (const { block } of ahead) yield block;
}
