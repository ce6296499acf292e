import type { Table } from "apache-arrow";
import { type Mined, widened } from "../core/itemsets.ts";
import { breathe } from "../core/pace.ts";
import type { Rows } from "../core/rows.ts";
import type { ItemFacts } from "../core/source.ts";
import { DEFAULT_MAX_RESULTS, resultLimit } from "../host/memory.ts";
import { identity } from "../kernel/arrays.ts";
import { sortByKey } from "../kernel/radix.ts";
import { type RecommendOptions, settingsFor } from "../recommend/options.ts";
import { type Recommendation, Recommender } from "../recommend/recommender.ts";
import { explainRule } from "../rules/explain.ts";
import { filterFor } from "../rules/filter.ts";
import { RuleGenerator } from "../rules/generate.ts";
import type { Measure } from "../rules/measures.ts";
import { checkRuleOptions, measuresOf, type RuleOptions } from "../rules/options.ts";
import { type RuleSort, sortKeys } from "../rules/order.ts";
import { type Rule, type RuleFields, ruleAt, ruleColumns, ruleRowBatches } from "../rules/rows.ts";
import { pickRules, type RuleTable, unpackRules } from "../rules/table.ts";
import { whyNoRules } from "../rules/why-no-rules.ts";

/** At the peak, while they are sorted. */
const BYTES_PER_RULE = 72;
const KEPT_RECOMMENDERS = 8;

/** Association rules. They are held as columns of integers, and become objects as they are iterated. */
export class Rules implements Iterable<Rule> {
  readonly size: number;
  /** Where there are no rules: the reason, and what would give some. */
  readonly whyEmpty: string | undefined;
  /** @internal */
  readonly table: RuleTable;
  /** @internal */
  readonly facts: ItemFacts;
  readonly #fields: RuleFields;
  readonly #recommenders = new Map<string, Recommender>();

  /** @internal */
  constructor(table: RuleTable, facts: ItemFacts, measures: readonly Measure[], whyEmpty?: string) {
    this.size = table.length;
    this.whyEmpty = whyEmpty;
    this.table = table;
    this.facts = facts;
    this.#fields = { measures, ids: facts.labels !== undefined };
  }

  *[Symbol.iterator](): Iterator<Rule> {
    for (let rule = 0; rule < this.size; rule++) yield ruleAt(this.table, rule, this.#fields);
  }

  /** A rule in words and counts, the first unless a position is given. */
  explain(position = 0): string | undefined {
    return this.table.counts[position] ? explainRule(ruleAt(this.table, position, this.#fields)) : undefined;
  }

  /** The items that these rules suggest for a basket, the best first. The first call builds an index. */
  recommend(given: Iterable<string>, options: RecommendOptions = {}): Recommendation[] {
    const key = JSON.stringify([options.rank, options.minRating, options.only, options.fill]);
    let recommender = this.#recommenders.get(key);
    if (!recommender) {
      const { keys, counts } = this.table.vocabulary;
      recommender = new Recommender(this.table, settingsFor(options, this.facts, { names: [...keys], counts }));
      if (this.#recommenders.size >= KEPT_RECOMMENDERS) this.#recommenders.clear();
      this.#recommenders.set(key, recommender);
    }
    return recommender.recommend(given, options);
  }

  /** @internal `ids: false` leaves out the columns that give labelled items as the data names them. */
  rows({ ids = true } = {}): Rows {
    const { table } = this;
    const fields = { ...this.#fields, ids: ids && this.#fields.ids };
    const batches = { [Symbol.iterator]: () => ruleRowBatches(table, fields) };
    return { columns: ruleColumns(fields), batches, total: this.size };
  }

  async toArrow(): Promise<Table> {
    const { toArrowTable } = await import("../output/arrow.ts");
    return toArrowTable(this.rows());
  }
}

/** `whyEmpty` is for a caller that already knows that there will be no rules, and why. */
export type SettledOptions = RuleOptions & { whyEmpty?: string };

export async function findRules(mined: Mined, options: SettledOptions = {}): Promise<Rules> {
  const { sort = "lift", maxResults, signal } = options;
  const found = await (await generatorFor(mined, options)).collect(resultLimit(maxResults, BYTES_PER_RULE));
  const table = sort === "none" ? found : await sortRules(found, sort, signal);
  const whyEmpty = table.length === 0 ? await whyNoRules(mined, options) : undefined;
  return new Rules(table, mined.source.facts, measuresOf(options), whyEmpty);
}

/** The rules in batches, unsorted and in flat memory. With no rules there is one empty batch, which says why. */
export async function* streamRules(mined: Mined, options: SettledOptions = {}): AsyncGenerator<Rules> {
  const generator = await generatorFor(mined, options);
  const measures = measuresOf(options);
  let isEmpty = true;
  for await (const table of generator.stream(options.maxResults ?? DEFAULT_MAX_RESULTS)) {
    isEmpty = false;
    yield new Rules(table, mined.source.facts, measures);
  }
  if (isEmpty) yield new Rules(noRules(mined), mined.source.facts, measures, await whyNoRules(mined, options));
}

/** How many rules there are, in all and by their number of items. No limit applies, as none is kept. */
export async function countRules(
  mined: Mined,
  options: SettledOptions = {},
): Promise<{ total: number; bySize: Record<number, number>; whyEmpty?: string }> {
  const bySize = await (await generatorFor(mined, options)).count();
  const total = Object.values(bySize).reduce((sum, count) => sum + count, 0);
  return total > 0 ? { total, bySize } : { total, bySize, whyEmpty: await whyNoRules(mined, options) };
}

export async function generatorFor(mined: Mined, options: RuleOptions): Promise<RuleGenerator> {
  checkRuleOptions(options);
  options.signal?.throwIfAborted();
  return RuleGenerator.create(mined, await filterFor(mined, options), options);
}

async function sortRules(table: RuleTable, field: RuleSort, signal: AbortSignal | undefined): Promise<RuleTable> {
  let order = identity(table.length);
  for (const key of sortKeys(table, field)) {
    order = sortByKey(order, key);
    await breathe();
    signal?.throwIfAborted();
  }
  return pickRules(table, order);
}

function noRules({ baskets, vocabulary, table }: Mined): RuleTable {
  return unpackRules({ baskets, vocabulary, sides: widened(table) }, []);
}
