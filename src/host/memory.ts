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
