import { RANKS } from "../../recommend/offers.ts";
import type { Flags } from "../command.ts";

/** The rule flags that `recommend` and `evaluate` take too. Their rules have one item on the right. */
export const ruleFilterFlags = {
  minConfidence: { type: "text", describe: "Least confidence, such as 0.1 or 10% (0.05)" },
  minLift: { type: "text", describe: "Least lift" },
  maxAntecedent: { type: "number", describe: "The most items on the left" },
  antecedent: { type: "list", describe: "The left side holds this item" },
  consequent: { type: "list", describe: "The right side holds only these items" },
  nonRedundant: { type: "switch", describe: "Drop rules that a shorter one matches in confidence" },
  significant: { type: "text", describe: "Keep rules that chance cannot explain, at a level like 0.05" },
} as const satisfies Flags;

export const ruleFlags = {
  ...ruleFilterFlags,
  minConfidence: { type: "text", describe: "Least confidence, such as 0.6 or 60% (0.5)" },
  maxConsequent: { type: "number", describe: "The most items on the right" },
  measures: { type: "text", describe: "More measures, such as conviction,pValue, or all" },
} as const satisfies Flags;

export const rankingFlags = {
  rank: { type: "text", choices: RANKS, describe: "What puts an item first (confidence)" },
  minRating: { type: "number", describe: "Least average --rating of a recommended item" },
  only: { type: "list", describe: "Condition on the --catalog, such as 'genres~Comedy'" },
  fill: { type: "switch", describe: "Fill short lists with popular items" },
} as const satisfies Flags;
