import { closeSync, openSync, read } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

const CHUNK_BYTES = 64 * 1024;
const readInto = promisify(read);

/** A file or standard input, read no further than is asked for. */
export class Input {
  private readonly descriptor: number;
  private readonly buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  /** What was looked at, and is still to be handed on. */
  private readonly held: Uint8Array[] = [];
  private heldBytes = 0;
  private hasEnded = false;

  constructor(argument: string) {
    this.descriptor = argument === "-" ? 0 : openSync(argument, "r");
  }

  /** More than `length` bytes from the start, unless those are all. */
  async peek(length: number): Promise<Uint8Array> {
    while (this.heldBytes <= length && !this.hasEnded) {
      const chunk = await this.next();
      this.held.push(chunk);
      this.heldBytes += chunk.length;
    }
    return Buffer.concat(this.held);
  }

  /** What was looked at comes in one piece, so that its encoding is judged on all of it. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    yield Buffer.concat(this.held.splice(0));
    while (!this.hasEnded) yield await this.next();
  }

  close(): void {
    if (this.descriptor !== 0) closeSync(this.descriptor);
  }

  private async next(): Promise<Uint8Array> {
    for (;;) {
      try {
        const { bytesRead } = await readInto(this.descriptor, this.buffer, 0, CHUNK_BYTES, null);
        this.hasEnded = bytesRead === 0;
        return Buffer.from(this.buffer.subarray(0, bytesRead));
      } catch (error) {
        // A pipe that another program made non-blocking says this until it has more.
        if (!(error instanceof Error && "code" in error && error.code === "EAGAIN")) throw error;
        await sleep(5);
      }
    }
  }
}
