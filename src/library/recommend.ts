import { refuseGiven } from "../core/checks.ts";
import { InputError } from "../core/errors.ts";
import type { ReadOptions } from "../input/options.ts";
import { type RecommendOptions, settingsFor } from "../recommend/options.ts";
import { checkListLength } from "../recommend/recommender.ts";
import { STANDARD_MEASURES } from "../rules/measures.ts";
import { itemsOf } from "../rules/options.ts";
import type { Itemsets } from "./itemsets.ts";
import { loadRules } from "./load-rules.ts";
import { type MineInput, sourceOf } from "./mine.ts";
import { mineForRecommending, type RecommendMiningOptions } from "./recommend-mining.ts";
import { type Recommendations, recommendAll, recommendGiven } from "./recommendations.ts";
import { checkMineRulesOptions } from "./rule-mining.ts";
import { Rules } from "./rules.ts";

/** These are for a request with no input. An input brings what `readBaskets` was told of its items. */
type CatalogOptions = Pick<ReadOptions, "catalog" | "label" | "rating">;

export interface RecommendRequest extends RecommendMiningOptions, RecommendOptions, CatalogOptions {
  /** One basket to recommend for, in place of all of the input's. */
  given?: string | readonly string[];
  /** Rules to use, or the path of saved ones, in place of mining. */
  rules?: Rules | string;
}

export interface Recommended {
  recommendations: Recommendations;
  rules: Rules;
  /** What the rules came from, if they were mined for this. */
  itemsets?: Itemsets;
}

const MINING = [
  ...(["minSupport", "minCount", "top", "minSize", "maxSize", "kind", "include", "exclude", "maxResults"] as const),
  ...([
    "minConfidence",
    "minLift",
    "maxAntecedent",
    "antecedent",
    "consequent",
    "nonRedundant",
    "significant",
  ] as const),
  ...(["algorithm", "localMiner", "stages", "buckets", "partitions"] as const),
];

/** What each basket of the input, or the `given` one, should get next. With `rules` and `given` no input is needed. */
export async function recommend(input: MineInput | undefined, request: RecommendRequest = {}): Promise<Recommended> {
  checkRecommendRequest(request);
  const { given } = request;
  const saved = typeof request.rules === "string" ? await loadRules(request.rules, request) : request.rules;
  if (input === undefined) {
    if (!saved || !given) throw new InputError("Without a FILE of baskets, both --rules and --given are needed.");
    const rules = await withCatalog(saved, request);
    return { rules, recommendations: await recommendGiven(itemsOf(given), undefined, rules, request) };
  }
  const source = await sourceOf(input, request);
  // Refuses a bad ranking or filter before the mining, not after it.
  if (!saved) settingsFor(request, source.facts);
  const { rules, itemsets } = saved
    ? { rules: saved, itemsets: undefined }
    : await mineForRecommending(source, request);
  const recommendations = await (given
    ? recommendGiven(itemsOf(given), source, rules, request)
    : recommendAll(source, rules, request));
  return { recommendations, rules, itemsets };
}

async function withCatalog(rules: Rules, request: RecommendRequest): Promise<Rules> {
  const { catalog, label, rating, signal } = request;
  if (catalog === undefined) {
    refuseGiven(request, ["label", "rating"], "names a column, so it needs a FILE of baskets or a --catalog.");
    return rules;
  }
  const { readCatalog } = await import("../input/catalog.ts");
  const facts = await readCatalog(catalog, undefined, { label, rating, signal });
  return new Rules(rules.table, { ...rules.facts, ...facts }, STANDARD_MEASURES, rules.whyEmpty);
}

export function checkRecommendRequest(request: RecommendRequest, onSpark?: boolean): void {
  if (request.rules !== undefined) refuseGiven(request, MINING, "is for mining, so it does not go with --rules.");
  if (request.limit !== undefined) checkListLength(request.limit);
  checkMineRulesOptions(request, onSpark);
}
