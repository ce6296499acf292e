import { compareNames } from "../core/names.ts";
import { type Column, type Rows, rowsOf } from "../core/rows.ts";
import type { ItemCounts } from "../core/source.ts";
import type { OfferLists } from "./lists.ts";
import type { Recommender } from "./recommender.ts";

const TOP = 10;

interface ItemTally {
  item: string;
  baskets: number;
}

export interface RecommendationSummary {
  /** The ten items that the most baskets hold. */
  mostFrequent: ItemTally[];
  /** The ten items that the most baskets were recommended. */
  mostRecommended: ItemTally[];
  /** How many baskets got how many recommendations, none included. */
  perBasket: { recommendations: number; baskets: number }[];
}

export function summarize(recommender: Recommender, lists: OfferLists, frequent: ItemCounts): RecommendationSummary {
  const { stock, offers, settings } = recommender;
  const recommended = new Int32Array(stock.keys.length);
  for (const offer of lists.offers) recommended[offers.items[offer]]++;
  const byLength = new Int32Array(stock.keys.length + 1);
  for (let basket = 0; basket < lists.baskets.length; basket++) {
    byLength[lists.starts[basket + 1] - lists.starts[basket]]++;
  }
  const shown = frequent.names.map((key) => stock.names[stock.withKey(key)] ?? settings.facts.labels?.get(key) ?? key);
  return {
    mostFrequent: topItems(shown, frequent.counts),
    mostRecommended: topItems(stock.names, recommended),
    perBasket: Array.from(byLength, (baskets, recommendations) => ({ recommendations, baskets })).filter(
      ({ baskets }) => baskets > 0,
    ),
  };
}

function topItems(names: readonly string[], counts: Int32Array): ItemTally[] {
  return names
    .map((item, id) => ({ item, baskets: counts[id] }))
    .filter(({ baskets }) => baskets > 0)
    .sort((a, b) => b.baskets - a.baskets || compareNames(a.item, b.item))
    .slice(0, TOP);
}

/** The three parts as one table, so that every output format can hold them. */
export function summaryRows({ mostFrequent, mostRecommended, perBasket }: RecommendationSummary): Rows {
  const columns: Column[] = [
    { name: "section", type: "text" },
    { name: "item", type: "text" },
    { name: "recommendations", type: "integer" },
    { name: "baskets", type: "integer" },
  ];
  return rowsOf(columns, [
    ...mostFrequent.map((row) => ({ section: "most frequent", ...row })),
    ...mostRecommended.map((row) => ({ section: "most recommended", ...row })),
    ...perBasket.map((row) => ({ section: "per basket", ...row })),
  ]);
}
