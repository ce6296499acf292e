import type { Control } from "../core/control.ts";
import { InputError } from "../core/errors.ts";
import type { Vocabulary } from "../core/itemsets.ts";
import { orderByName } from "../core/names.ts";
import type { BasketSource, ItemCounts, ItemFacts } from "../core/source.ts";
import { flagOf } from "../core/wording.ts";
import { findItem } from "../rules/find-item.ts";

/** The items that an option names, by their name in the data or their label, as the data has them. */
export async function resolveItems(
  source: BasketSource,
  option: string,
  given: string | readonly string[] = [],
  control: Control = {},
): Promise<string[]> {
  const resolved = new Set<string>();
  for (const name of [given].flat().map(String)) {
    const { keys, problem } = await findItem(source, name, control);
    if (problem) throw new InputError(`${flagOf(option)}: ${problem}`);
    if (keys.length > 1 && option === "include") {
      throw new InputError(
        `--include: ${keys.length} items are called "${name}". Name one by its id: ${keys.join(", ")}.`,
      );
    }
    for (const key of keys) resolved.add(key);
  }
  return [...resolved];
}

/** The items from the most frequent, without the excluded ones. */
export function rankItems({ names, counts }: ItemCounts, excluded: readonly string[]): ItemCounts {
  const dropped = new Set(excluded);
  const order = orderByName(names).filter((item) => !dropped.has(names[item]));
  order.sort((a, b) => counts[b] - counts[a]);
  return { names: order.map((item) => names[item]), counts: new Int32Array(order.map((item) => counts[item])) };
}

/** Numbers ranked items in the order of their shown names. `codes` leads from the one number to the other. */
export function vocabularyOf(
  { names: keys, counts }: Pick<Vocabulary, "names" | "counts">,
  { labels }: ItemFacts,
): { vocabulary: Vocabulary; codes: Int32Array } {
  const shown = labels ? labelAll(keys, labels) : keys;
  const order = orderByName(shown);
  const codes = new Int32Array(keys.length);
  for (let code = 0; code < order.length; code++) codes[order[code]] = code;
  const vocabulary = {
    names: order.map((item) => shown[item]),
    keys: order.map((item) => keys[item]),
    counts: new Int32Array(order.map((item) => counts[item])),
  };
  return { vocabulary, codes };
}

function labelAll(keys: readonly string[], labels: ReadonlyMap<string, string>): string[] {
  const shown = keys.map((key) => labels.get(key) ?? key);
  const uses = new Map<string, number>();
  for (const label of shown) uses.set(label, (uses.get(label) ?? 0) + 1);
  return shown.map((label, item) => (uses.get(label) === 1 ? label : `${label} [${keys[item]}]`));
}
