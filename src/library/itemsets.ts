import type { Table } from "apache-arrow";
import type { AlgorithmName } from "../algorithms/choose.ts";
import type { Control, Pass } from "../core/control.ts";
import { type ItemsetTable, type Mined, widened } from "../core/itemsets.ts";
import { finish } from "../core/pace.ts";
import type { Column, RowBatch, Rows } from "../core/rows.ts";
import { gatherTable, resultOrder } from "../kernel/ordering.ts";
import type { RuleOptions } from "../rules/options.ts";
import type { MineOptions } from "./options.ts";
import type { Rules } from "./rules.ts";

export interface Itemset {
  /** In the order of their code points. */
  items: string[];
  count: number;
  support: number;
}

/** How a result came about. */
export interface RunFacts {
  /** N, the number of baskets. */
  readonly baskets: number;
  /** The threshold that was used, as a number of baskets. */
  readonly minCount: number;
  /** The one that ran, also under "auto". */
  readonly algorithm: AlgorithmName;
  readonly passes: readonly Pass[];
  /** For an empty result: the cause, and the threshold that would give one. */
  readonly whyEmpty?: string;
}

export const ITEMSET_COLUMNS: readonly Column[] = [
  { name: "items", type: "items" },
  { name: "count", type: "integer" },
  { name: "support", type: "measure" },
];
const BATCH_ROWS = 8192;

/** Frequent itemsets, held as integers. They are sorted, and turned into objects, only as they are read. */
export class Itemsets implements RunFacts, Iterable<Itemset> {
  readonly size: number;
  readonly baskets: number;
  readonly minCount: number;
  readonly algorithm: AlgorithmName;
  readonly passes: readonly Pass[];
  readonly whyEmpty?: string;
  /** @internal */
  readonly mined: Mined;
  readonly #sort: MineOptions["sort"];
  #order: Int32Array | undefined;

  /** @internal */
  constructor(mined: Mined, facts: RunFacts, sort: MineOptions["sort"]) {
    this.mined = mined;
    this.size = mined.table.length;
    this.baskets = facts.baskets;
    this.minCount = facts.minCount;
    this.algorithm = facts.algorithm;
    this.passes = facts.passes;
    this.whyEmpty = facts.whyEmpty;
    this.#sort = sort;
  }

  /** The number of itemsets of each size that occurs. */
  get bySize(): Record<number, number> {
    const { offsets } = this.mined.table;
    const bySize: Record<number, number> = {};
    for (let set = 0; set < this.size; set++) {
      const size = offsets[set + 1] - offsets[set];
      bySize[size] = (bySize[size] ?? 0) + 1;
    }
    return bySize;
  }

  *[Symbol.iterator](): Iterator<Itemset> {
    const { offsets, items, counts } = this.mined.table;
    const { names } = this.mined.vocabulary;
    for (const _ of this.#sorting());
    for (let i = 0; i < this.size; i++) {
      const set = this.#order?.[i] ?? i;
      const named: string[] = [];
      for (let at = offsets[set]; at < offsets[set + 1]; at++) named.push(names[items[at]]);
      yield { items: named, count: counts[set], support: counts[set] / this.baskets };
    }
  }

  /** The association rules of these itemsets. */
  async rules(options?: RuleOptions): Promise<Rules> {
    return (await import("./rules.ts")).findRules(this.mined, options);
  }

  /** The same rules unsorted, a batch at a time. */
  async *ruleBatches(options?: RuleOptions): AsyncIterable<Rules> {
    yield* (await import("./rules.ts")).streamRules(this.mined, options);
  }

  /** A table with the columns items, count and support. */
  async toArrow(): Promise<Table> {
    return (await import("../output/arrow.ts")).toArrowTable(this.rows());
  }

  /**
   * The columns are ITEMSET_COLUMNS, or the first two of them.
   * @internal
   */
  rows({ signal }: Control = {}, columns = ITEMSET_COLUMNS): Rows {
    return { columns, total: this.size, batches: { [Symbol.asyncIterator]: () => this.#batches(columns, signal) } };
  }

  async *#batches(columns: readonly Column[], signal: AbortSignal | undefined): AsyncGenerator<RowBatch> {
    const { table } = this.mined;
    await finish(this.#sorting(), signal);
    if (!this.#order) yield this.#batchOf(widened(table), columns);
    for (let start = 0; this.#order && start < this.size; start += BATCH_ROWS) {
      yield this.#batchOf(gatherTable(table, this.#order.subarray(start, start + BATCH_ROWS)), columns);
    }
  }

  #batchOf({ length, offsets, items, counts }: ItemsetTable, columns: readonly Column[]): RowBatch {
    const lists = { offsets: offsets.subarray(0, length + 1), items, names: this.mined.vocabulary.names };
    const cells = [lists, counts.subarray(0, length)];
    if (columns.length === cells.length) return { length, cells };
    const support = new Float64Array(length);
    for (let set = 0; set < length; set++) support[set] = counts[set] / this.baskets;
    return { length, cells: [...cells, support] };
  }

  *#sorting(): Generator<undefined, void> {
    if (this.#sort === "none" || this.#order) return;
    this.#order = yield* resultOrder(this.mined.table, this.#sort === "size" ? "size" : "count");
  }
}
