import type { BasketSource } from "../core/source.ts";
import { DEFAULT_MAX_RESULTS } from "../host/memory.ts";
import type { RuleOptions } from "../rules/options.ts";
import type { Itemsets } from "./itemsets.ts";
import { type MineOptions, mine } from "./mine.ts";

/** `sort` and `maxResults` are about the rules. */
export type MineRulesOptions = Omit<MineOptions, "sort"> & RuleOptions;

export function hasCountThreshold({ minSupport, minCount, top }: MineRulesOptions): boolean {
  return (minSupport ?? minCount ?? top) !== undefined;
}

/** The itemsets that the rules will come from. A low `maxResults` is no reason to refuse these. */
export function mineItemsets(
  source: BasketSource,
  options: MineRulesOptions,
  maxResults = Math.max(options.maxResults ?? 0, DEFAULT_MAX_RESULTS),
): Promise<Itemsets> {
  const { minSupport, minCount, minSize = 1, maxAntecedent = Infinity, maxConsequent = Infinity } = options;
  // Longer sets make no wanted rule. They still count where the threshold is set by a number of itemsets.
  const longest = maxAntecedent + maxConsequent;
  const canStop =
    (minSupport ?? minCount) !== undefined && longest >= minSize && longest < (options.maxSize ?? Infinity);
  return mine(source, { ...options, maxSize: canStop ? longest : options.maxSize, maxResults, sort: "none" });
}
