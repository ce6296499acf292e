import type { Control } from "../core/control.ts";
import { InputError } from "../core/errors.ts";
import type { Mined } from "../core/itemsets.ts";
import { EITHER_SIDE, LEFT_ONLY, REQUIRED_LEFT, type RuleFilter } from "./criteria.ts";
import { findItem } from "./find-item.ts";
import { alphaOf, confidenceOf, itemsOf, liftOf, type RuleThresholds } from "./options.ts";
import { criticalLevels } from "./significance.ts";

/** Puts the options in terms of one result's item numbers. */
export async function filterFor(mined: Mined, options: RuleThresholds & Control): Promise<RuleFilter> {
  const { vocabulary, baskets } = mined;
  const frequent = vocabulary.keys.length;
  const { maxAntecedent = Number.POSITIVE_INFINITY, maxConsequent = Number.POSITIVE_INFINITY } = options;

  const right = await keysOf(mined, "consequent", options);
  const left = await keysOf(mined, "antecedent", options);
  const roles = Int32Array.from(vocabulary.keys, (key) => {
    if (left.has(key)) return REQUIRED_LEFT;
    return right.size === 0 || right.has(key) ? EITHER_SIDE : LEFT_ONLY;
  });

  const alpha = alphaOf(options);
  let levels: number[] | undefined;
  if (alpha !== undefined) {
    const { items } = await mined.source.summary(options);
    const space = { items, maxSize: mined.maxSize ?? items, maxAntecedent, maxConsequent };
    levels = criticalLevels(alpha, space, longestSet(mined));
  }
  return {
    baskets,
    itemCounts: vocabulary.counts,
    minConfidence: confidenceOf(options),
    minLift: liftOf(options),
    maxAntecedent: Math.min(maxAntecedent, frequent),
    maxConsequent: Math.min(maxConsequent, frequent),
    roles,
    required: left.size,
    nonRedundant: Boolean(options.nonRedundant),
    criticalLevels: levels,
  };
}

export function longestSet({ table }: Mined): number {
  let longest = 0;
  for (let set = 0; set < table.length; set++) longest = Math.max(longest, table.offsets[set + 1] - table.offsets[set]);
  return longest;
}

async function keysOf(
  { source, vocabulary }: Mined,
  side: "antecedent" | "consequent",
  options: RuleThresholds & Control,
): Promise<Set<string>> {
  const found = new Set<string>();
  for (const name of itemsOf(options[side])) {
    const { keys, problem } = await findItem(source, name, options);
    if (problem) throw new InputError(`--${side}: ${problem}`);
    // A label that several items share stands for those of them that can be in a rule.
    const frequent = keys.filter((key) => vocabulary.keys.includes(key));
    if (side === "antecedent" && frequent.length > 1) {
      throw new InputError(`--antecedent: several items are labelled "${name}". Give one id: ${frequent.join(", ")}.`);
    }
    for (const key of frequent.length > 0 ? frequent : keys) found.add(key);
  }
  return found;
}
