import { cleanName } from "../../core/names.ts";
import type { ItemFacts } from "../../core/source.ts";
import type { Cells } from "../formats/cells.ts";
import type { Dictionary } from "./dictionary.ts";
import { NumberReader } from "./row-filter.ts";

/** Each item's first label and average rating, from all of its rows: those that filters and samples drop too. */
export class ItemNotes {
  readonly numbers = new NumberReader();
  readonly #labels = new Map<number, string>();
  readonly #ratings = new Map<number, { sum: number; count: number }>();

  label(item: number, cells: Cells, at: number): void {
    if (this.#labels.has(item)) return;
    const label = cleanName(cells.text(at));
    if (label !== "") this.#labels.set(item, label);
  }

  rate(item: number, cells: Cells, at: number): void {
    const rating = this.numbers.read(cells, at);
    if (Number.isNaN(rating)) return;
    const total = this.#ratings.get(item);
    if (!total) this.#ratings.set(item, { sum: rating, count: 1 });
    else {
      total.sum += rating;
      total.count++;
    }
  }

  facts(items: Dictionary): ItemFacts {
    const labels = new Map(Array.from(this.#labels, ([item, label]) => [items.name(item), label]));
    const ratings = new Map(Array.from(this.#ratings, ([item, { sum, count }]) => [items.name(item), sum / count]));
    return { ...(labels.size > 0 && { labels }), ...(ratings.size > 0 && { ratings }) };
  }
}
