import type { Flags } from "../command.ts";
import { layoutFlags, preparationFlags } from "./input.ts";
import { engineFlags, itemsetFlags, thresholdFlags } from "./mining.ts";
import { outputFlags } from "./output.ts";

const { algorithm: _, memory: __, ...otherEngineFlags } = engineFlags;

export const timingFlags = {
  repeat: { type: "number", describe: "Timed runs after the warm-up (3)" },
  timeout: { type: "number", describe: "Seconds that an algorithm has for those runs (60; on Spark 120)" },
} as const satisfies Flags;

/** The flags that compare and sweep share. */
export const raceGroups = {
  Contenders: {
    algorithm: { type: "list", describe: "The algorithms to time, such as lcm,son,mllib" },
    ...timingFlags,
  },
  Threshold: thresholdFlags,
  Itemsets: itemsetFlags,
  Engine: otherEngineFlags,
  Layout: layoutFlags,
  Preparation: preparationFlags,
  Output: {
    format: outputFlags.format,
    limit: { type: "number", describe: "The most rows to write (all)" },
    output: { type: "text", alias: "o", describe: "Write to this file; FILE.html is a page with plots" },
  },
} as const satisfies Record<string, Flags>;
