import { Baskets } from "../core/baskets.ts";
import { InputError } from "../core/errors.ts";
import { parseFraction } from "../core/fraction.ts";
import { DEFAULT_SEED } from "../core/hash.ts";
import { finish } from "../core/pace.ts";
import { type Column, type Rows, rowsOf } from "../core/rows.ts";
import { counted } from "../core/wording.ts";
import { holdOut } from "../recommend/holdout.ts";
import { type RecommendOptions, settingsFor } from "../recommend/options.ts";
import { DEFAULT_LIMIT, Recommender } from "../recommend/recommender.ts";
import { type Estimate, hitRateLead, type Outcome, runTrials, type Scores, scoresOf } from "../recommend/scores.ts";
import { pickRules } from "../rules/table.ts";
import { type MineInput, sourceOf } from "./mine.ts";
import { mineForRecommending, type RecommendMiningOptions } from "./recommend-mining.ts";
import { popularItems } from "./recommendations.ts";

const DEFAULT_TEST_SHARE = 0.2;

/** `limit` is k, the length of the lists that are judged. */
export interface EvaluateOptions extends RecommendMiningOptions, RecommendOptions {
  /** The share of the baskets to test on, 0.2 unless given. */
  testShare?: number | string;
  seed?: number;
}

export interface MethodScores extends Scores {
  /** "rules+fill" is there with `fill`: the rules' lists, made up to k with popular items. */
  method: "rules" | "rules+fill" | "popularity";
  k: number;
  trials: number;
}

export interface Evaluation {
  methods: MethodScores[];
  /** The hit rate of the rules, filled if `fill` is set, less that of popularity, with a 95% interval. */
  lead: Estimate;
  trainingBaskets: number;
  rules: number;
  minCount: number;
}

/** Mines a part of the baskets, hides one item of each of the others, and sees how often it is recommended. */
export async function evaluate(input: MineInput, options: EvaluateOptions = {}): Promise<Evaluation> {
  const { testShare = DEFAULT_TEST_SHARE, seed = DEFAULT_SEED, limit: k = DEFAULT_LIMIT, signal } = options;
  const baskets = await sourceOf(input, options);
  if (!(baskets instanceof Baskets)) {
    throw new InputError("evaluate splits baskets that are held in memory. Give it a local file, without --memory.");
  }
  if (!Number.isSafeInteger(seed)) throw new InputError(`--seed takes a whole number, not ${seed}.`);
  const settings = settingsFor(options, baskets.facts);
  const { training, trials } = holdOut(baskets, shareOf(testShare), seed);
  if (training.size === 0 || trials[Symbol.iterator]().next().done) {
    const missing = training.size === 0 ? "none to mine" : "no test basket of two or more items";
    throw new InputError(`Splitting ${counted(baskets.size, "basket")} left ${missing}. Change --test-share.`);
  }

  const { itemsets, rules } = await mineForRecommending(training, options);
  const filling = { ...settings, popular: await popularItems(training, options) };
  const contenders = new Map<MethodScores["method"], Recommender>([["rules", new Recommender(rules.table, settings)]]);
  if (options.fill) contenders.set("rules+fill", new Recommender(rules.table, filling));
  contenders.set("popularity", new Recommender(pickRules(rules.table, new Int32Array(0)), filling));

  const { items } = await baskets.summary();
  const outcomes: Outcome[] = [];
  const methods: MethodScores[] = [];
  for (const [method, recommender] of contenders) {
    const outcome = await finish(runTrials(recommender, trials, k), signal);
    outcomes.push(outcome);
    methods.push({ method, k, ...scoresOf(outcome, items), trials: outcome.ranks.length });
  }
  const [ours, baseline] = outcomes.slice(-2);
  const lead = hitRateLead(ours, baseline);
  return { methods, lead, trainingBaskets: training.size, rules: rules.size, minCount: itemsets.minCount };
}

export function evaluationRows({ methods }: Evaluation): Rows {
  const typeOf = (name: string): Column["type"] =>
    name === "method" ? "text" : name === "k" || name === "trials" ? "integer" : "measure";
  const columns = Object.keys(methods[0]).map((name) => ({ name, type: typeOf(name) }));
  return rowsOf(
    columns,
    methods.map((scores) => ({ ...scores })),
  );
}

/** Who won, in a sentence. */
export function verdictOf({ lead }: Evaluation): string {
  const points = (share: number): string => `${share > 0 ? "+" : ""}${(share * 100).toFixed(1)}`;
  const verdict =
    lead.low > 0 ? "The rules beat popularity" : lead.high < 0 ? "Popularity beats the rules" : "No clear winner";
  return `${verdict}: the rules' hit rate differs by ${points(lead.value)} points (95% interval ${points(lead.low)} to ${points(lead.high)}).`;
}

function shareOf(testShare: number | string): number {
  const fraction = parseFraction(testShare);
  const share = fraction ? Number(fraction.numerator) / Number(fraction.denominator) : Number.NaN;
  if (share > 0 && share < 1) return share;
  throw new InputError(`--test-share takes a share above 0 and below 1, such as 0.2 or 20%, not ${testShare}.`);
}
