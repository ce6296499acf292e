import { appendFileSync } from "node:fs";
import { TooManyResults } from "../../src/core/errors.ts";

/** Small tasks that show what an engine does with blocks. */
export const tasks = {
  /** Sends each value, plus `add`, to the key that is its remainder. */
  scatter: {
    name: "scatter",
    *run({ blocks }, { keys, add = 0 }) {
      for (const value of blocks[0]) yield { key: value % keys, data: Int32Array.of(value + add) };
    },
  },
  /** The sum of a key's values and of `extra`, and the process that added them. */
  total: {
    name: "total",
    *run({ key, blocks }, { extra = [] }) {
      const sum = [...blocks, extra].reduce((before, block) => block.reduce((a, b) => a + b, before), 0);
      yield { key, data: Int32Array.of(sum, process.pid) };
    },
  },
  /** Fails on one key, and passes the others on. Each attempt leaves a line in the log. */
  refuse: {
    name: "refuse",
    *run({ key, blocks }, { on, log }) {
      if (key !== on) return yield { key, data: blocks[0] };
      if (log) appendFileSync(log, "tried\n");
      throw new TooManyResults("Far too many é.");
    },
  },
  /** Computes in silence for two minutes, and keeps adding to the log to show it. */
  spin: {
    name: "spin",
    *run(_, { log }) {
      for (let step = 0; step < 2400; step++) {
        appendFileSync(log, `${process.pid}\n`);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
        yield;
      }
    },
  },
};
