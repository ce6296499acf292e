import type { Control } from "../core/control.ts";
import type { Mined } from "../core/itemsets.ts";
import { flagOf, formatCount } from "../core/wording.ts";
import { localEngine } from "../engines/local/engine.ts";
import { filterFor, longestSet } from "./filter.ts";
import { RuleGenerator } from "./generate.ts";
import { MEASURES, measureColumn } from "./measures.ts";
import { DEFAULT_CONFIDENCE, itemsOf, type RuleThresholds } from "./options.ts";

type Options = RuleThresholds & Control;

/** Enough rules to suggest a threshold from, without making the user wait. */
const SAMPLE = 2_000_000;

/** Why there are no rules, and a change of flags that would give one. */
export async function whyNoRules(mined: Mined, options: Options & { whyEmpty?: string }): Promise<string> {
  if (options.whyEmpty) return options.whyEmpty;
  if (mined.maxSize === 1) return "A rule needs two items, and --max-size is 1. Raise it.";
  if (longestSet(mined) < 2)
    return `No itemset at count ${formatCount(mined.minCount)} has two items. Lower the count.`;
  const { minConfidence = DEFAULT_CONFIDENCE, minLift, significant, nonRedundant } = options;

  const confidence = await highest("confidence", mined, { ...options, minConfidence: 0 });
  if (confidence) return `No rule reaches confidence ${minConfidence}. --min-confidence ${confidence} would give one.`;
  const lift = minLift !== undefined && (await highest("lift", mined, { ...options, minLift: undefined }));
  if (lift) return `No rule reaches lift ${minLift} at confidence ${minConfidence}. --min-lift ${lift} would give one.`;
  if (significant !== undefined && (await highest("lift", mined, { ...options, significant: undefined }))) {
    return `No rule is significant at ${significant}: chance could explain each. Leave out --significant to see them.`;
  }

  const open = { ...options, minConfidence: 0, minLift: undefined, significant: undefined, nonRedundant: false };
  const loosest = await highest("confidence", mined, open);
  if (loosest) {
    const tests = Object.entries({ minLift, significant, nonRedundant }).filter(([, value]) => value);
    const without = tests.map(([name]) => flagOf(name)).join(" and ");
    return `No rule passes all of the thresholds. --min-confidence ${loosest} without ${without} would give one.`;
  }
  const limits = [
    ...(["antecedent", "consequent"] as const).filter((name) => itemsOf(options[name]).length > 0),
    ...(["maxAntecedent", "maxConsequent"] as const).filter((name) => options[name] !== undefined),
  ];
  return (
    `No itemset at count ${formatCount(mined.minCount)} makes a rule that fits ${limits.map(flagOf).join(" and ")}. ` +
    "Lower the count, or leave a flag out."
  );
}

/** The highest value among the rules with these options, rounded down to a threshold that lets it pass. */
export async function highest(
  measure: "confidence" | "lift",
  mined: Mined,
  options: Options,
): Promise<string | undefined> {
  const control = { signal: options.signal };
  // Rules with one item on the right are few and the most confident, but a short antecedent may need a longer one.
  const maxConsequent = options.maxAntecedent === undefined || mined.holdsAllSubsets ? 1 : options.maxConsequent;
  const filter = await filterFor(mined, { ...options, maxConsequent });
  const generator = await RuleGenerator.create({ ...mined, engine: localEngine({}) }, filter, control);
  let best = 0;
  let seen = 0;
  for await (const rules of generator.stream(Number.POSITIVE_INFINITY)) {
    for (const value of measureColumn(rules, MEASURES[measure])) best = Math.max(best, value);
    seen += rules.length;
    if (seen > SAMPLE) break;
  }
  if (best === 0) return undefined;
  const scale = 10 ** Math.max(2, 1 - Math.floor(Math.log10(best)));
  const steps = Math.round(best * scale);
  return String((steps / scale <= best ? steps : steps - 1) / scale);
}
