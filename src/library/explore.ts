import type { Progress } from "../core/control.ts";
import type { BasketSource } from "../core/source.ts";
import { MEASURES, measureColumn } from "../rules/measures.ts";
import type { RuleTable } from "../rules/table.ts";
import { type Choice, type Depth, highestPairCount, type MineRulesOptions, mineToDepth } from "./rule-mining.ts";
import { generatorFor } from "./rules.ts";

const FEWEST_RULES = 48;
const MOST_RULES = 3000;

/**
 * How far to look, in turn. In dense data the most frequent ones are long
 * combinations of items that nearly every basket has, and short rules at a lower count say more.
 */
const DEPTHS: readonly Depth[] = [
  { top: 1000 },
  { top: 5000, maxAntecedent: 3 },
  { top: 20_000, maxAntecedent: 2 },
  { top: 20_000, maxAntecedent: 1 },
];

/** From the most wanted down. A low confidence is preferred to a lower count, which lets in more luck. */
const CLEAR_LIFT = 1.1;
const STANDARDS = [
  ...[0.5, 0.4, 0.3, 0.2, 0.1, 0.05].map((minConfidence) => ({ minConfidence, minLift: CLEAR_LIFT })),
  ...[0.5, 0.2, 0.05, 0].map((minConfidence) => ({ minConfidence, minLift: 1.001 })),
];
const STRICTER = [0.6, 0.7, 0.8, 0.9];

interface Candidate {
  choice: Choice;
  rules: number;
  /** Its place in STANDARDS. */
  standard: number;
}

/** Chooses thresholds that give a readable number of rules with lift above 1. */
export async function explore(source: BasketSource, given: MineRulesOptions): Promise<Choice> {
  // What the trial runs have to say, the final run says again.
  const onProgress = (progress: Progress): void =>
    progress.type === "work" ? given.onProgress?.(progress) : undefined;
  const options = { ...given, onProgress };
  // What happened once is no pattern, unless nothing happened twice.
  const leastCount = Math.min(2, await highestPairCount(source, options));
  const shape = { maxConsequent: options.maxConsequent ?? 1, nonRedundant: options.nonRedundant ?? true };
  const candidates: Candidate[] = [];
  let fallback: Choice | undefined;
  for (const depth of DEPTHS) {
    const mined = await mineToDepth(source, { ...options, ...shape }, depth, leastCount);
    if (!mined) continue;
    const base = { ...mined.choice, ...shape };
    fallback ??= base;
    const loosest = { ...options, ...base, ...STANDARDS.at(-1) };
    const rules = await (await generatorFor(mined.itemsets.mined, loosest)).collect(Number.POSITIVE_INFINITY);
    const candidate = bestCandidate(rules, base);
    if (shortfall(candidate) === 0 && candidate.choice.minLift === CLEAR_LIFT) return candidate.choice;
    if (candidate.rules > 0) candidates.push(candidate);
    // Nothing lies deeper, and shorter rules would only be fewer.
    if (base.minCount === leastCount && candidate.rules <= MOST_RULES && rules.length < FEWEST_RULES) break;
  }
  candidates.sort((a, b) => shortfall(a) - shortfall(b) || a.standard - b.standard);
  return candidates[0]?.choice ?? fallback ?? { minCount: leastCount, maxAntecedent: 1, ...shape };
}

/** The first standard that gives enough rules, or else the one that gives the most. */
function bestCandidate(rules: RuleTable, base: Choice): Candidate {
  const confidences = measureColumn(rules, MEASURES.confidence);
  const lifts = measureColumn(rules, MEASURES.lift);
  const countsAt = (minConfidence: number, minLift: number): Int32Array =>
    rules.counts.filter((_, rule) => confidences[rule] >= minConfidence && lifts[rule] >= minLift);

  const sizes = STANDARDS.map(({ minConfidence, minLift }) => countsAt(minConfidence, minLift).length);
  const enough = Math.min(FEWEST_RULES, Math.max(...sizes));
  const standard = sizes.findIndex((size) => size >= enough);
  const choice = { ...base, ...STANDARDS[standard] };
  let counts = countsAt(choice.minConfidence, choice.minLift);
  for (const minConfidence of STRICTER) {
    const fewer = countsAt(minConfidence, choice.minLift);
    if (counts.length <= MOST_RULES || fewer.length < FEWEST_RULES) break;
    [counts, choice.minConfidence] = [fewer, minConfidence];
  }
  if (counts.length > MOST_RULES) {
    const minCount = counts.sort()[counts.length - MOST_RULES - 1] + 1;
    const fewer = counts.filter((count) => count >= minCount);
    if (fewer.length >= FEWEST_RULES) [counts, choice.minCount] = [fewer, minCount];
  }
  return { choice, rules: counts.length, standard };
}

/** By what factor the number of rules misses the range, less 1. */
function shortfall({ rules }: Candidate): number {
  return Math.max(1, FEWEST_RULES / rules, rules / MOST_RULES) - 1;
}
