import { ALGORITHMS, type AlgorithmName, methods } from "../algorithms/choose.ts";
import { LOCAL_MINERS } from "../algorithms/plan.ts";
import { checkChoice, checkWhole, refuseGiven } from "../core/checks.ts";
import type { Control } from "../core/control.ts";
import type { Engine } from "../core/engine.ts";
import { InputError } from "../core/errors.ts";
import { type Fraction, parseFraction } from "../core/fraction.ts";
import { KINDS, type Kind } from "../core/itemsets.ts";

export const SORTS = ["count", "support", "size", "none"] as const;

/** With no threshold, about the 1,000 most frequent itemsets of two or more items decide the count. */
export interface MineOptions extends Control {
  /** The least share of the baskets, as 0.01 or "1%". */
  minSupport?: number | string;
  /** The least number of baskets. */
  minCount?: number;
  /** Only the K most frequent itemsets, and those tied with the last. */
  top?: number;
  minSize?: number;
  maxSize?: number;
  kind?: Kind;
  /** Only itemsets that hold all of these. */
  include?: string | readonly string[];
  /** Items that are dropped before mining. The number of baskets stays the same. */
  exclude?: string | readonly string[];
  /** A larger result is refused. The default is 50 million, or less where it would not fit in memory. */
  maxResults?: number;
  /** "count" unless given. */
  sort?: (typeof SORTS)[number];
  algorithm?: AlgorithmName | "auto";
  /** What `son` mines each chunk with. */
  localMiner?: (typeof LOCAL_MINERS)[number];
  /** The hash stages of `multistage`, and the counters in each. */
  stages?: number;
  buckets?: number;
  /** The number of chunks, or of groups of items. */
  partitions?: number;
  threads?: number;
  /** A limit such as "512MB", or in bytes. What does not fit goes to temporary files. */
  memory?: number | string;
  /** From `connectSpark`. Without it, mining runs in this process. */
  engine?: Engine;
}

const MOST = { minCount: 2 ** 53, top: 2 ** 30, minSize: 2 ** 30, maxSize: 2 ** 53, maxResults: 2 ** 53 };
const MOST_FOR_ENGINE = { partitions: 100_000, threads: 256, stages: 16, buckets: 2 ** 28 };

/** Refuses what is out of range, and any combination that cannot work. */
export function checkMineOptions(options: MineOptions, onSpark = options.engine !== undefined): void {
  for (const [option, most] of Object.entries({ ...MOST, ...MOST_FOR_ENGINE })) {
    const value = options[option as keyof typeof MOST];
    if (option === "minCount" && value !== undefined && value > 0 && value < 1) {
      throw new InputError(`--min-count is a number of baskets. For a share of them, use --min-support ${value}.`);
    }
    const isUnlimited = value === Number.POSITIVE_INFINITY && option.startsWith("max");
    if (value !== undefined && !isUnlimited) checkWhole(option, value, 1, most);
  }
  const { minSupport, minSize = 1, maxSize = minSize, algorithm = "auto" } = options;
  checkChoice("algorithm", algorithm, ALGORITHMS);
  checkChoice("localMiner", options.localMiner, LOCAL_MINERS);
  checkChoice("kind", options.kind, KINDS);
  checkChoice("sort", options.sort, SORTS);
  if (minSupport !== undefined) {
    supportOf(minSupport);
    refuseGiven(options, ["minCount"], "and --min-support both set the threshold. Give one of them.");
  }
  if (minSize > maxSize)
    throw new InputError(`--min-size ${minSize} is above --max-size ${maxSize}. Lower the one or raise the other.`);
  if (algorithm !== "son")
    refuseGiven(options, ["localMiner"], `applies only to --algorithm son, not to ${algorithm}.`);
  if (algorithm !== "multistage") {
    refuseGiven(options, ["stages", "buckets"], `applies only to --algorithm multistage, not to ${algorithm}.`);
  }
  if (onSpark)
    refuseGiven(
      options,
      ["threads", "memory"],
      'does not apply on Spark. "cobasket spark start" sets its cores and memory.',
    );
  else if (algorithm !== "auto" && methods[algorithm].planOnly) {
    throw new InputError(
      `--algorithm ${algorithm} runs only on Spark. Add --spark or --remote, or choose another algorithm.`,
    );
  }
  if (options.memory !== undefined) bytesOf(options.memory);
}

export function supportOf(minSupport: number | string): Fraction {
  const share = parseFraction(minSupport);
  if (share && share.numerator > 0n && share.numerator <= share.denominator) return share;
  const number = Number(minSupport);
  const guesses = [Number.isInteger(number) && `--min-count ${number}`, number <= 100 && `--min-support ${number}%`];
  const meant = number > 1 && guesses.some(Boolean) ? `Did you mean ${guesses.filter(Boolean).join(" or ")}?` : "";
  const fix = meant || "Write it as 0.01 or 1%, or use --min-count 1 for every itemset.";
  throw new InputError(`--min-support is a share of the baskets, above 0 and at most 1, not ${minSupport}. ${fix}`);
}

/** Node itself takes about a third of this. */
const LEAST_MEMORY = 128 * 2 ** 20;

export function bytesOf(memory: number | string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])i?)?b?$/i.exec(String(memory).trim()) ?? [];
  const bytes = Number(amount) * 1024 ** " kmgt".indexOf(unit.toLowerCase() || " ");
  if (bytes >= LEAST_MEMORY) return bytes;
  throw new InputError(`--memory takes a size of at least 128MB, such as 512MB or 4GB, not ${memory}.`);
}
