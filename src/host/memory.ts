import { totalmem } from "node:os";

export const DEFAULT_MAX_RESULTS = 50_000_000;

let known: number | undefined;

/** The bytes that this process can count on: the machine's, or its container's. */
export function machineMemory(): number {
  known ??= Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return known;
}

/** How many results of this size may be held. Half of the memory is left for everything else. */
export function resultLimit(maxResults: number | undefined, bytesEach: number): number {
  return Math.min(maxResults ?? DEFAULT_MAX_RESULTS, Math.floor(machineMemory() / 2 / bytesEach));
}

let collect: (() => void) | undefined;
let collectedAt = 0;

/** V8 lets about 100 MB of dead buffers pile up before it frees any, which is too many for a small limit. */
export function freeDeadBuffers(limit: number | undefined): void {
  if (limit === undefined || process.memoryUsage().arrayBuffers < collectedAt + limit / 16) return;
  if (!collect) {
    process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
    collect = process.getBuiltinModule("node:vm").runInNewContext("gc") as () => void;
  }
  // The second run waits for the first one's buffers to be swept.
  collect();
  collect();
  collectedAt = process.memoryUsage().arrayBuffers;
}
