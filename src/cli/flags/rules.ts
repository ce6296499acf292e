import { RANKS } from "../../recommend/offers.ts";
import type { Flags } from "../command.ts";
import { itemsetFlags, thresholdFlags } from "./mining.ts";

export const ruleFlags = {
  minConfidence: { type: "text", describe: "Least confidence, as 0.6 or 60% (0.5)" },
  minLift: { type: "text", describe: "Least lift" },
  maxAntecedent: { type: "number", describe: "Most items on the left" },
  maxConsequent: { type: "number", describe: "Most items on the right" },
  antecedent: { type: "list", describe: "The left side holds this item; may be repeated" },
  consequent: { type: "list", describe: "The right side holds only this item; may be repeated" },
  nonRedundant: { type: "switch", describe: "Drop a rule when a shorter one is as confident" },
  significant: { type: "text", describe: "Only rules that chance cannot explain, at a level like 0.05" },
  measures: { type: "text", describe: "More measures, such as conviction,pValue, or all" },
} as const satisfies Flags;

const { maxConsequent: _one, measures: _fixed, ...singleRuleFlags } = ruleFlags;

/** For `recommend` and `evaluate`, whose rules have one item on the right. */
export const recommendMiningFlags = {
  ...thresholdFlags,
  ...singleRuleFlags,
  minConfidence: { type: "text", describe: "Least confidence, as 0.1 or 10% (0.05)" },
  ...itemsetFlags,
} as const satisfies Flags;

export const rankingFlags = {
  rank: { type: "text", choices: RANKS, describe: "What puts an item first (confidence)" },
  minRating: { type: "number", describe: "Least average --rating of a recommended item" },
  only: { type: "list", describe: "Condition on the --catalog, such as 'genres~Comedy'" },
  fill: { type: "switch", describe: "Fill short lists with popular items" },
} as const satisfies Flags;
