import { TooManyResults } from "../core/errors.ts";
import type { BasketSource } from "../core/source.ts";
import { DEFAULT_MAX_RESULTS } from "../host/memory.ts";
import { longestSet } from "../rules/filter.ts";
import { checkRuleOptions, itemsOf, type RuleOptions } from "../rules/options.ts";
import type { Itemsets } from "./itemsets.ts";
import { findTopCount, mine } from "./mine.ts";
import { checkMineOptions, type MineOptions } from "./options.ts";

/** `sort` and `maxResults` are about the rules. */
export type MineRulesOptions = Omit<MineOptions, "sort"> & RuleOptions;

/** How far down to mine: `top` is a number of itemsets. */
export interface Depth {
  top: number;
  maxAntecedent?: number;
}

/** The options that a run chose for itself. */
export interface Choice {
  minCount: number;
  minConfidence?: number;
  minLift?: number;
  maxAntecedent?: number;
  maxConsequent?: number;
  nonRedundant?: boolean;
}

/** Itemsets that tie with the last of the top are welcome up to this many. */
const MOST_TIES = 300_000;

export function checkMineRulesOptions(options: MineRulesOptions, onSpark?: boolean): void {
  checkRuleOptions(options);
  checkMineOptions({ ...options, sort: undefined }, onSpark);
}

export function hasCountThreshold({ minSupport, minCount, top }: MineRulesOptions): boolean {
  return (minSupport ?? minCount ?? top) !== undefined;
}

/** The itemsets that the rules will come from. A low `maxResults` is no reason to refuse these. */
export function mineItemsets(
  source: BasketSource,
  options: MineRulesOptions,
  maxResults = Math.max(options.maxResults ?? 0, DEFAULT_MAX_RESULTS),
): Promise<Itemsets> {
  // Longer sets make no wanted rule, but they have a say where a number of itemsets sets the threshold.
  const longest = longestWanted(options);
  const canStop = (options.minSupport ?? options.minCount) !== undefined && options.top === undefined;
  const maxSize = canStop && longest >= (options.minSize ?? 1) ? finite(longest) : options.maxSize;
  return mine(source, { ...options, maxSize, maxResults, sort: "none" });
}

/** Mines about `top` itemsets that could make a wanted rule. Undefined where ties make that impossible. */
export async function mineToDepth(
  source: BasketSource,
  options: MineRulesOptions,
  depth: Depth,
  leastCount: number,
): Promise<{ itemsets: Itemsets; choice: Choice } | undefined> {
  const held = itemsOf(options.antecedent);
  const wanted = itemsOf(options.consequent);
  const minSize = Math.max(2, options.minSize ?? 2);
  const isOurs = options.maxAntecedent === undefined && depth.maxAntecedent !== undefined;
  const shape = isOurs ? { maxAntecedent: Math.max(depth.maxAntecedent ?? 1, held.length, minSize - 1) } : {};
  const include = [...itemsOf(options.include), ...held, ...(wanted.length === 1 ? wanted : [])];
  const longest = longestWanted({ ...options, ...shape });
  if (longest < minSize) return undefined;

  const search = { ...whereToMine(options), include, minSize, maxSize: finite(longest), minCount: leastCount };
  const count = await findTopCount(source, { ...search, top: depth.top });
  for (const minCount of [count, count + 1]) {
    const choice = { minCount, ...shape };
    try {
      const itemsets = await mineItemsets(source, { ...options, ...choice }, depth.top + MOST_TIES);
      if (minCount === count || longestSet(itemsets.mined) > 1) return { itemsets, choice };
    } catch (error) {
      if (!(error instanceof TooManyResults)) throw error;
    }
  }
  return undefined;
}

/** The count of the most frequent pair of items, and 1 where there is no pair. */
export function highestPairCount(source: BasketSource, options: MineRulesOptions): Promise<number> {
  return findTopCount(source, { ...whereToMine(options), top: 1, minSize: 2, maxSize: 2 });
}

export function whereToMine({ engine, threads, memory, exclude, signal }: MineRulesOptions): MineOptions {
  return { engine, threads, memory, exclude, signal };
}

function longestWanted({
  maxSize = Infinity,
  maxAntecedent = Infinity,
  maxConsequent = Infinity,
}: MineRulesOptions): number {
  return Math.min(maxSize, maxAntecedent + maxConsequent);
}

function finite(size: number): number | undefined {
  return Number.isFinite(size) ? size : undefined;
}
