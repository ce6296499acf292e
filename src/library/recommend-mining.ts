import type { BasketSource } from "../core/source.ts";
import { announce, type MinedRules, mineRules } from "./mine-rules.ts";
import { hasCountThreshold, highestPairCount, type MineRulesOptions, mineToDepth } from "./rule-mining.ts";
import { findRules } from "./rules.ts";

// These did best on held-out baskets; docs/recommendations.md has the measurements. Rules that rest on a few
// baskets, as long ones do, are often confident by luck and then push better ones down the list.
const MIN_CONFIDENCE = 0.05;
const DEPTH = { top: 20_000, maxAntecedent: 1 };
const TRUSTED_COUNT = 5;

export type RecommendMiningOptions = Omit<MineRulesOptions, "maxConsequent" | "measures" | "sort">;

/** Mines rules with one item on the right, by default at thresholds far lower than suit a reader. */
export async function mineForRecommending(source: BasketSource, given: RecommendMiningOptions): Promise<MinedRules> {
  const { minConfidence = MIN_CONFIDENCE } = given;
  const options = { ...given, minConfidence, maxConsequent: 1, sort: "none" } as const;
  if (hasCountThreshold(options)) return mineRules(source, options);

  // In a small file even the most frequent pair is rare.
  const highest = await highestPairCount(source, options);
  const leastCount = Math.min(TRUSTED_COUNT, Math.max(Math.min(2, highest), Math.floor(highest / 4)));
  const mined = await mineToDepth(source, options, DEPTH, leastCount);
  if (!mined) return mineRules(source, options);
  const { itemsets, choice } = mined;
  const chosen = announce(choice, options);
  return { itemsets, rules: await findRules(itemsets.mined, { ...options, ...choice }), chosen };
}
