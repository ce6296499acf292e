import { type Control, note } from "../core/control.ts";
import type { BasketSource } from "../core/source.ts";
import { flagOf } from "../core/wording.ts";
import { checkRuleOptions } from "../rules/options.ts";
import { type Choice, explore } from "./explore.ts";
import type { Itemsets } from "./itemsets.ts";
import { hasCountThreshold, type MineRulesOptions, mineItemsets } from "./rule-mining.ts";
import { findRules, type Rules } from "./rules.ts";

export interface MinedRules {
  itemsets: Itemsets;
  rules: Rules;
  /** Where the run chose thresholds for itself: the flags that give the same rules. */
  chosen?: string;
}

/** From baskets to rules in one call. With no threshold of any kind it explores. */
export async function mineRules(source: BasketSource, options: MineRulesOptions = {}): Promise<MinedRules> {
  const { itemsets, settled, chosen } = await prepareRules(source, options);
  return { itemsets, rules: await findRules(itemsets.mined, settled), chosen };
}

/** All of `mineRules` but the last step, for callers that stream or count the rules. */
export async function prepareRules(
  source: BasketSource,
  options: MineRulesOptions,
): Promise<{ itemsets: Itemsets; settled: MineRulesOptions; chosen?: string }> {
  checkRuleOptions(options);
  const explores = !hasCountThreshold(options) && (options.minConfidence ?? options.minLift) === undefined;
  const choice = explores ? await explore(source, options) : undefined;
  const chosen = choice && announce(choice, options);
  const settled = { ...options, ...choice };
  return { itemsets: await mineItemsets(source, settled), settled, chosen };
}

export function announce(choice: Choice, control: Control): string {
  const names = ["minCount", "minConfidence", "minLift", "maxAntecedent", "maxConsequent"] as const;
  const flags = names.flatMap((name) => (choice[name] === undefined ? [] : `${flagOf(name)} ${choice[name]}`));
  note(control, `No threshold was given, so this run uses: ${flags.join(" ")}`);
  return flags.join(" ");
}
