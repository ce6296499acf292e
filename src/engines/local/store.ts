import { appendFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Block } from "../../core/engine.ts";
import { CobasketError } from "../../core/errors.ts";
import { packArrays, unpackArrays } from "../../core/packing.ts";
import { freeDeadBuffers } from "../../host/memory.ts";

/** Blocks by key. Past its budget of bytes it moves them to temporary files, one for each key. */
export class BlockStore {
  /** The number of blocks. */
  size = 0;
  readonly #budget: number;
  readonly #limit: number | undefined;
  readonly #held = new Map<number, Int32Array[]>();
  readonly #onDisk = new Set<number>();
  #bytes = 0;
  #folder: string | undefined;

  /** `limit` is the memory of the whole run, where it has one. */
  constructor(budget: number, limit: number | undefined) {
    this.#limit = limit;
    this.#budget = budget;
  }

  add({ key, data }: Block): void {
    const held = this.#held.get(key);
    if (held) held.push(data);
    else this.#held.set(key, [data]);
    this.size++;
    this.#bytes += data.byteLength;
    if (this.#bytes > this.#budget) this.#spill();
  }

  keys(): number[] {
    return [...this.#held.keys()];
  }

  read(key: number): Int32Array[] {
    const held = this.#held.get(key) ?? [];
    if (!this.#folder || !this.#onDisk.has(key)) return held;
    freeDeadBuffers(this.#limit);
    const bytes = readFileSync(join(this.#folder, String(key)));
    return [...unpackArrays(new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4)), ...held];
  }

  /** An arrow, so that it can also be the exit handler of a run that is cut short. */
  readonly clear = (): void => {
    this.#held.clear();
    if (!this.#folder) return;
    rmSync(this.#folder, { recursive: true, force: true });
    process.off("exit", this.clear);
    this.#folder = undefined;
  };

  #spill(): void {
    try {
      if (!this.#folder) {
        this.#folder = mkdtempSync(join(tmpdir(), "cobasket-"));
        process.on("exit", this.clear);
      }
      for (const [key, held] of this.#held) {
        if (held.length === 0) continue;
        appendFileSync(join(this.#folder, String(key)), new Uint8Array(packArrays(held.splice(0)).buffer));
        this.#onDisk.add(key);
      }
      this.#bytes = 0;
    } catch (cause) {
      const reason = (cause as NodeJS.ErrnoException).code;
      throw new CobasketError(
        `Cannot write temporary files in ${tmpdir()} (${reason}). Set TMPDIR to a folder with room.`,
        { cause },
      );
    }
  }
}
