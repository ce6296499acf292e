import type { Cells, Column, RowBatch, Rows } from "../core/rows.ts";
import { MEASURES, measureOf } from "../rules/measures.ts";
import { listsOf } from "../rules/rows.ts";
import { gather } from "../rules/table.ts";
import type { OfferLists } from "./lists.ts";
import type { Recommender } from "./recommender.ts";

const BATCH_ROWS = 1 << 14;

/** For each row of a batch: its basket's id, its place in that basket's list, its item and its rule. */
interface Slice {
  baskets: string[];
  ranks: number[];
  items: Int32Array;
  rules: Int32Array;
}

type Field = Column & { cells(slice: Slice): Cells };

/** The fields of a `Recommendation`, after the basket's id. */
export function recommendationRows(recommender: Recommender, lists: OfferLists, ids: boolean): Rows {
  const fields = fieldsOf(recommender).filter(({ name }) => ids || name !== "id");
  function* batches(): Generator<RowBatch> {
    for (let start = 0, basket = 0; start < lists.offers.length; start += BATCH_ROWS) {
      const offers = lists.offers.subarray(start, start + BATCH_ROWS);
      const { items, rules } = recommender.offers;
      const slice: Slice = { baskets: [], ranks: [], items: gather(items, offers), rules: gather(rules, offers) };
      for (let row = start; row < start + offers.length; row++) {
        while (lists.starts[basket + 1] <= row) basket++;
        slice.baskets.push(lists.baskets[basket]);
        slice.ranks.push(row - lists.starts[basket] + 1);
      }
      yield { length: offers.length, cells: fields.map((field) => field.cells(slice)) };
    }
  }
  const columns = fields.map(({ name, type }) => ({ name, type }));
  return { columns, batches: { [Symbol.iterator]: batches }, total: lists.offers.length };
}

function fieldsOf({ table, stock, ratings, settings }: Recommender): Field[] {
  const byRule =
    (value: (rule: number) => number): Field["cells"] =>
    ({ rules }) =>
      new Float64Array(rules).map((rule) => (rule < 0 ? Number.NaN : value(rule)));
  const byItem =
    (texts: readonly string[]): Field["cells"] =>
    ({ items }) =>
      Array.from(items, (item) => texts[item]);
  const because: Field["cells"] = ({ rules }) => {
    const sides = rules.map((rule) => (rule < 0 ? -1 : table.antecedents[rule]));
    return listsOf(table.sides, sides, stock.names);
  };

  const fields: Field[] = [
    { name: "basket", type: "text", cells: ({ baskets }) => baskets },
    { name: "rank", type: "integer", cells: ({ ranks }) => ranks },
    { name: "item", type: "text", cells: byItem(stock.names) },
    { name: "because", type: "items", cells: because },
    ...(["confidence", "lift", "score"] as const).map(
      (name): Field => ({ name, type: "measure", cells: byRule((rule) => measureOf(table, MEASURES[name], rule)) }),
    ),
    { name: "count", type: "integer", cells: byRule((rule) => table.counts[rule]) },
  ];
  if (settings.facts.ratings) {
    fields.push({ name: "rating", type: "measure", cells: ({ items }) => Array.from(items, (item) => ratings[item]) });
  }
  if (settings.popular) {
    fields.push({ name: "filled", type: "boolean", cells: ({ rules }) => Array.from(rules, (rule) => rule < 0) });
  }
  if (settings.facts.labels) fields.push({ name: "id", type: "text", cells: byItem(stock.keys) });
  return fields;
}
