import { type Control, note } from "../core/control.ts";
import type { BasketSource } from "../core/source.ts";
import { counted, flagOf, formatCount } from "../core/wording.ts";
import { longestSet } from "../rules/filter.ts";
import { explore } from "./explore.ts";
import type { Itemsets } from "./itemsets.ts";
import { type MineInput, sourceOf } from "./mine.ts";
import {
  type Choice,
  checkMineRulesOptions,
  hasCountThreshold,
  highestPairCount,
  type MineRulesOptions,
  mineItemsets,
} from "./rule-mining.ts";
import { findRules, type Rules, type SettledOptions } from "./rules.ts";

export interface MinedRules {
  itemsets: Itemsets;
  rules: Rules;
  /** Where the run chose thresholds for itself: the flags that give the same rules. */
  chosen?: string;
}

/** From baskets to rules in one call. With no threshold of any kind it explores. */
export async function mineRules(input: MineInput, options: MineRulesOptions = {}): Promise<MinedRules> {
  const { itemsets, settled, chosen } = await prepareRules(await sourceOf(input, options), options);
  return { itemsets, rules: await findRules(itemsets.mined, settled), chosen };
}

/** All of `mineRules` but the last step, for callers that stream or count the rules. */
export async function prepareRules(
  source: BasketSource,
  options: MineRulesOptions,
): Promise<{ itemsets: Itemsets; settled: SettledOptions; chosen?: string }> {
  checkMineRulesOptions(options);
  const explores = !hasCountThreshold(options) && (options.minConfidence ?? options.minLift) === undefined;
  const choice = explores ? await explore(source, options) : undefined;
  const chosen = choice && announce(choice, options);
  const settled = { ...options, ...choice };
  const itemsets = await mineItemsets(source, settled);
  return { itemsets, settled: { ...settled, whyEmpty: await whyNoPairs(itemsets, options) }, chosen };
}

export function announce(choice: Choice, control: Control): string {
  const names = ["minCount", "minConfidence", "minLift", "maxAntecedent", "maxConsequent"] as const;
  const flags = names.flatMap((name) => (choice[name] === undefined ? [] : `${flagOf(name)} ${choice[name]}`));
  if (choice.nonRedundant) flags.push("--non-redundant");
  note(control, `No threshold given: using ${flags.join(" ")}`);
  return flags.join(" ");
}

/** Where the count is too high for any pair, finding one that is not takes another look at the baskets. */
async function whyNoPairs({ mined }: Itemsets, options: MineRulesOptions): Promise<string | undefined> {
  if (mined.maxSize === 1 || longestSet(mined) > 1) return undefined;
  const count = await highestPairCount(mined.source, options);
  if (mined.minCount === 1 && mined.holdsAllSubsets) {
    return 'No basket holds two items, so there is no rule. "cobasket inspect" shows how a file is read.';
  }
  if (count >= mined.minCount) return undefined;
  const advice = count > 1 ? `the most frequent pair is in ${formatCount(count)}` : "no pair occurs twice";
  return `No two items are together in ${counted(mined.minCount, "basket")}: ${advice}. Try --min-count ${count}.`;
}
