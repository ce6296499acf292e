import { type Control, note, warn } from "../core/control.ts";
import { finish } from "../core/pace.ts";
import type { Rows } from "../core/rows.ts";
import type { BasketSource, ItemCounts, ItemFacts } from "../core/source.ts";
import type { FrameSource } from "../engines/spark/frames.ts";
import { fetchBaskets } from "../recommend/fetch-baskets.ts";
import { type OfferLists, unpackLists } from "../recommend/lists.ts";
import { type RecommendOptions, settingsFor } from "../recommend/options.ts";
import { DEFAULT_LIMIT, type Recommendation, Recommender } from "../recommend/recommender.ts";
import { recommendationRows } from "../recommend/rows.ts";
import { type RecommendationSummary, summarize } from "../recommend/summary.ts";
import { recommendTask } from "../recommend/tasks.ts";
import { findItem, unknownItem } from "../rules/find-item.ts";
import { runAnywhere } from "../rules/run-task.ts";
import { engineOf } from "./inquiry.ts";
import { rankItems, resolveItems } from "./items.ts";
import type { MineOptions } from "./options.ts";
import type { Rules } from "./rules.ts";

/** A ranked list for each basket, in the order of the baskets' ids. */
export class Recommendations implements Iterable<Recommendation & { basket: string }> {
  /** The number of recommendations, over all baskets. */
  readonly size: number;
  readonly baskets: number;
  /** The number of baskets that got at least one. */
  readonly served: number;
  readonly #recommender: Recommender;
  readonly #lists: OfferLists;
  readonly #source: BasketSource | undefined;

  /** @internal */
  constructor(recommender: Recommender, lists: OfferLists, source?: BasketSource) {
    this.size = lists.offers.length;
    this.baskets = lists.baskets.length;
    this.served = lists.baskets.reduce((sum, _, i) => sum + Math.sign(lists.starts[i + 1] - lists.starts[i]), 0);
    this.#recommender = recommender;
    this.#lists = lists;
    this.#source = source;
  }

  *[Symbol.iterator](): Iterator<Recommendation & { basket: string }> {
    const { baskets, starts, offers } = this.#lists;
    for (const [i, basket] of baskets.entries()) {
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        yield { basket, ...this.#recommender.describe(offers[at], at - starts[i] + 1) };
      }
    }
  }

  /** @internal `ids: false` leaves out the column that gives labelled items as the data names them. */
  rows({ ids = true } = {}): Rows {
    return recommendationRows(this.#recommender, this.#lists, ids);
  }

  async summary(control: Control = {}): Promise<RecommendationSummary> {
    const frequent = (await this.#source?.itemCounts(1, control)) ?? { names: [], counts: new Int32Array(0) };
    return summarize(this.#recommender, this.#lists, frequent);
  }
}

/** What each basket should get next. The rules need not come from these baskets. */
export async function recommendAll(
  source: BasketSource,
  rules: Rules,
  options: RecommendOptions & Pick<MineOptions, keyof Control | "engine" | "threads" | "memory"> = {},
): Promise<Recommendations> {
  const { limit = DEFAULT_LIMIT } = options;
  const recommender = await recommenderFor(rules, source, options);
  const { index, stock } = recommender;
  const blocks: Int32Array[] = [];
  const results = runAnywhere(engineOf(options), options, "Recommending", async (job) => {
    const encoding = { names: stock.keys, chunks: job.slots, withKeys: true };
    const isElsewhere = job.engine === "local" && "frame" in source;
    const baskets = await (isElsewhere
      ? job.distribute(fetchBaskets(source as FrameSource, encoding, job.control))
      : source.load(job, encoding));
    return baskets.map(recommendTask, { index, limit: Math.min(limit, stock.keys.length) });
  });
  for await (const block of results) blocks.push(block);
  return new Recommendations(recommender, await finish(unpackLists(blocks), options.signal), source);
}

/** The list for one basket, whose id is "given". A name that is not known gets a warning. */
export async function recommendGiven(
  given: readonly string[],
  source: BasketSource | undefined,
  rules: Rules,
  options: RecommendOptions & Control = {},
): Promise<Recommendations> {
  const recommender = await recommenderFor(rules, source, options);
  const { stock } = recommender;
  for (const name of given) {
    if (stock.called(name).length > 0) continue;
    const problem = source
      ? (await findItem(source, name, options)).problem
      : unknownItem(name, "the rules", stock.names);
    if (problem) warn(options, `--given: ${problem}`);
    else note(options, `"${name}" is in no rule. A lower --min-count may give it one.`);
  }
  const offers = recommender.offersFor(given, options.limit ?? DEFAULT_LIMIT).slice();
  return new Recommendations(recommender, { baskets: ["given"], starts: Int32Array.of(0, offers.length), offers });
}

/** What lists are filled with: an item that was kept out of the mining stays out. */
export async function popularItems(
  source: BasketSource,
  options: Control & Pick<MineOptions, "exclude">,
): Promise<ItemCounts> {
  return rankItems(
    await source.itemCounts(1, options),
    await resolveItems(source, "exclude", options.exclude, options),
  );
}

/** The source, where there is one, knows more of the items than saved rules do. */
async function recommenderFor(
  rules: Rules,
  source: BasketSource | undefined,
  options: RecommendOptions & Control,
): Promise<Recommender> {
  const { labels, ratings, catalog, normalized }: ItemFacts = source?.facts ?? {};
  const facts = {
    labels: labels ?? rules.facts.labels,
    ratings: ratings ?? rules.facts.ratings,
    catalog: catalog ?? rules.facts.catalog,
    normalized: normalized ?? rules.facts.normalized,
  };
  const { keys, counts } = rules.table.vocabulary;
  const popular = options.fill && source ? await popularItems(source, options) : { names: [...keys], counts };
  return new Recommender(rules.table, settingsFor(options, facts, popular));
}
