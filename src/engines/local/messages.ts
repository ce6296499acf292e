import type { Block, ParamRecord, TaskInput } from "../../core/engine.ts";
import type { PackedError } from "../../core/errors.ts";

/** A task's input in a form that can be sent to a thread. */
export interface Work {
  key: number;
  blocks: Int32Array[];
  /** Shared memory that holds the next piece to claim, and the number of pieces. */
  claims?: Int32Array;
}

export function inputOf({ key, blocks, claims }: Work): TaskInput {
  if (!claims) return { key, blocks };
  const next = (): number => {
    const piece = Atomics.add(claims, 0, 1);
    return piece < claims[1] ? piece : -1;
  };
  return { key, blocks, claims: { next, isTaken: () => Atomics.load(claims, 0) >= claims[1] } };
}

/** Each lane has a message channel of its own. Closing it stops the lane's task. */
export interface Opening {
  task: string;
  params: ParamRecord;
  port: import("node:worker_threads").MessagePort;
}

/** "taken" frees room for one more block. */
export type Request = Work | "taken";
export type Reply = Block | "done" | { error: PackedError };

/** How many blocks a thread may be ahead of the reader. */
export const BLOCKS_AHEAD = 8;
