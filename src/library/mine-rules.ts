import { type Control, note } from "../core/control.ts";
import type { Mined } from "../core/itemsets.ts";
import type { BasketSource } from "../core/source.ts";
import { asFlags, counted, formatCount } from "../core/wording.ts";
import { longestSet } from "../rules/filter.ts";
import { highest } from "../rules/why-no-rules.ts";
import { explore } from "./explore.ts";
import type { Itemsets } from "./itemsets.ts";
import { type MineInput, mine, sourceOf } from "./mine.ts";
import {
  type Choice,
  checkMineRulesOptions,
  hasCountThreshold,
  highestPairCount,
  type MineRulesOptions,
  mineItemsets,
  whereToMine,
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
  const flags = asFlags(choice, [
    "minCount",
    "minConfidence",
    "minLift",
    "maxAntecedent",
    "maxConsequent",
    "nonRedundant",
  ]);
  note(control, `No threshold given: using ${flags}`);
  return flags;
}

/** Where the count is too high for any pair, finding one that is not takes another look at the baskets. */
async function whyNoPairs({ mined }: Itemsets, options: MineRulesOptions): Promise<string | undefined> {
  if (mined.maxSize === 1 || longestSet(mined) > 1) return undefined;
  const count = await highestPairCount(mined.source, options);
  if (mined.minCount === 1 && mined.holdsAllSubsets) {
    return 'No basket holds two items, so there is no rule. "cobasket inspect" shows how a file is read.';
  }
  if (count >= mined.minCount) return undefined;
  const best = count > 1 ? `the most frequent pair is in ${formatCount(count)}` : "no pair occurs twice";
  const flags = `--min-count ${count}${await confidenceFor(mined, count, options)}`;
  return `No two items are together in ${counted(mined.minCount, "basket")}: ${best}. Try ${flags}.`;
}

/** The flag that those pairs need as well to make a rule, if any. */
async function confidenceFor({ source }: Mined, minCount: number, options: MineRulesOptions): Promise<string> {
  // At count 1 the pairs may be countless.
  if (minCount === 1) return "";
  const { mined } = await mine(source, { ...whereToMine(options), minCount, maxSize: 2 });
  if (await highest("confidence", mined, { minConfidence: options.minConfidence })) return "";
  return ` --min-confidence ${await highest("confidence", mined, { minConfidence: 0 })}`;
}
