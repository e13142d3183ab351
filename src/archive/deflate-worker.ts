import { Worker } from "node:worker_threads";
import { deflateRawSync } from "node:zlib";

const SOURCE = `
const { parentPort } = require("node:worker_threads");
const { deflateRawSync } = require("node:zlib");
parentPort.on("message", ({ bytes, sizes, level }) => {
  let end = 0;
  const parts = sizes.map((size) => deflateRawSync(bytes.subarray(end, (end += size)), { level }));
  parentPort.postMessage({ bytes: Buffer.concat(parts), sizes: parts.map((part) => part.length) });
});`;
// With this many batches waiting there, the main thread is the quicker one.
const QUEUE = 2;

/** Several buffers as one, which is cheaper to post. */
interface Joined {
  bytes: Uint8Array;
  sizes: number[];
}

/**
 * Deflates batches of small files, on a second thread when that is free. The thread pool takes one file
 * a job, and the trip there costs more than a small file's deflating. Either thread gives the same bytes.
 */
export class BatchDeflater {
  readonly #waiting: ((result?: Joined) => void)[] = [];
  #worker?: Worker;
  #batches = 0;
  #failed = false;

  async deflate(files: Buffer[], level: number): Promise<Buffer[]> {
    // A package of one batch is done before a thread would have started.
    const here = this.#batches++ === 0 || this.#failed || this.#waiting.length >= QUEUE;
    const result = here ? undefined : await this.#post(files, level);
    if (!result) return files.map((file) => deflateRawSync(file, { level }));
    let end = result.bytes.byteOffset;
    return result.sizes.map((size) => {
      end += size;
      return Buffer.from(result.bytes.buffer, end - size, size);
    });
  }

  close(): void {
    void this.#worker?.terminate();
  }

  /** Gives nothing if the thread fails, as it may under a tight limit on open files. */
  #post(files: Buffer[], level: number): Promise<Joined | undefined> {
    this.#worker ??= new Worker(SOURCE, { eval: true, execArgv: [] })
      .on("message", (result) => this.#waiting.shift()?.(result))
      .on("error", () => {
        this.#failed = true;
        for (const answer of this.#waiting.splice(0)) answer();
      });
    this.#worker.postMessage({
      bytes: Buffer.concat(files),
      sizes: files.map(({ length }) => length),
      level,
    });
    return new Promise((resolve) => this.#waiting.push(resolve));
  }
}
