import type { BasketSource } from "../core/source.ts";
import { announce, type MinedRules, mineRules } from "./mine-rules.ts";
import {
  checkMineRulesOptions,
  type Depth,
  hasCountThreshold,
  leastCountOf,
  type MineRulesOptions,
  mineToDepth,
} from "./rule-mining.ts";
import { findRules } from "./rules.ts";

/** These did best on held-out baskets; docs/recommendations.md has the measurements. */
const MIN_CONFIDENCE = 0.05;
const DEPTHS: readonly Depth[] = [
  { top: 50_000, maxAntecedent: 2 },
  { top: 50_000, maxAntecedent: 1 },
];

export type RecommendMiningOptions = Omit<MineRulesOptions, "maxConsequent" | "measures" | "sort">;

/** Mines rules with one item on the right, by default at thresholds far lower than suit a reader. */
export async function mineForRecommending(source: BasketSource, given: RecommendMiningOptions): Promise<MinedRules> {
  const { minConfidence = MIN_CONFIDENCE } = given;
  const options = { ...given, minConfidence, maxConsequent: 1, sort: "none" } as const;
  checkMineRulesOptions(options);
  if (hasCountThreshold(options)) return mineRules(source, options);
  const leastCount = await leastCountOf(source, options);
  for (const depth of DEPTHS) {
    const mined = await mineToDepth(source, options, depth, leastCount);
    if (!mined) continue;
    const chosen = announce(mined.choice, options);
    return {
      itemsets: mined.itemsets,
      rules: await findRules(mined.itemsets.mined, { ...options, ...mined.choice }),
      chosen,
    };
  }
  return mineRules(source, { ...options, minCount: leastCount });
}
