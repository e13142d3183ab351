import { setImmediate } from "node:timers/promises";
import { promisify } from "node:util";
import { constants, deflateRaw } from "node:zlib";
import { readAll } from "../package/content.ts";
import type { PackageFile } from "../package/view.ts";
import { BatchDeflater } from "./deflate-worker.ts";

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
const SMALL = 64 * 1024;
const BATCH = { bytes: 256 * 1024, files: 128 };
const JOBS_AHEAD = 4;

const deflateOnPool = promisify(deflateRaw);

async function blockAt(file: PackageFile, offset: number, level: number): Promise<Block[]> {
  const primed = Math.min(offset, DICTIONARY);
  const bytes = file.content.read(offset - primed, primed + BLOCK);
  const block = {
    file,
    first: offset === 0,
    last: offset + BLOCK >= file.content.size,
    plain: bytes.subarray(primed),
  };
  if (level === 0) return [block];
  const deflated = await deflateOnPool(block.plain, {
    // Node's zlib finds no 3-byte matches, which costs 3% on machine code. These two win a third of it back.
    level: level === 6 ? 7 : level,
    memLevel: 6,
    // One output buffer, so that a block is one job for the pool.
    chunkSize: block.plain.length + 4096,
    // A sync flush ends on a byte boundary, where the next block's output can follow.
    finishFlush: block.last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    dictionary: primed > 0 ? bytes.subarray(0, primed) : undefined,
  });
  return [{ ...block, deflated }];
}

async function batchOf(files: PackageFile[], level: number, deflater: BatchDeflater): Promise<Block[]> {
  const blocks = files.map((file) => ({ file, first: true, last: true, plain: readAll(file.content) }));
  if (level === 0) return blocks;
  const deflated = await deflater.deflate(
    blocks.map(({ plain }) => plain),
    level,
  );
  return blocks.map((block, index) => ({ ...block, deflated: deflated[index] }));
}

/** Starts the work on a large file's next block, or on a run of small files, each time it is asked. */
function* jobsFor(files: PackageFile[], level: number, deflater: BatchDeflater): Generator<Promise<Block[]>> {
  let batch: PackageFile[] = [];
  let bytes = 0;
  for (const [index, file] of files.entries()) {
    const { size } = file.content;
    for (let offset = 0; size > SMALL && offset < size; offset += BLOCK) yield blockAt(file, offset, level);
    if (size > SMALL) continue;
    bytes += size;
    const full = batch.push(file) === BATCH.files || bytes >= BATCH.bytes;
    if (!full && (files[index + 1]?.content.size ?? Infinity) <= SMALL) continue;
    yield batchOf(batch, level, deflater);
    [batch, bytes] = [[], 0];
  }
}

/** The blocks of all files in order, deflated a bounded way ahead of the reader. */
export async function* blocksOf(files: PackageFile[], level: number): AsyncGenerator<Block> {
  const deflater = new BatchDeflater();
  const ahead: Promise<Block[]>[] = [];
  try {
    for (const job of jobsFor(files, level, deflater)) {
      // It is awaited in its turn; a failure before then is not an unhandled one.
      job.catch(() => {});
      if (ahead.push(job) >= JOBS_AHEAD) yield* (await ahead.shift()) ?? [];
      // Lets the other thread's results in, so that it gets new work.
      await setImmediate();
    }
    for (const job of ahead) yield* await job;
  } finally {
    deflater.close();
  }
}
