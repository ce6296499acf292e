import { shellWord } from "../core/wording.ts";

import type { ReadPlan } from "./detect/layout.ts";
import type { ReadOptions } from "./options.ts";
import { parseConditions } from "./where.ts";

/** What exports write for a missing value or a sum. They are kept, since any of them can be a real name. */
export const PLACEHOLDERS = "NULL|null|NA|N/A|n/a|#N/A|\\N|nan|NaN|None|NONE|Total|TOTAL|Grand Total".split("|");

/** One such key would join all the rows that lack a key into one large basket. */
export function placeholderWarnings(
  plan: ReadPlan,
  { isKey, isItem }: Record<"isKey" | "isItem", (name: string) => boolean>,
  options: ReadOptions,
): string[] {
  const tested = parseConditions(options.where).map(({ text }) => text);
  const warning = (column: number, role: string, occurs: (name: string) => boolean): string[] =>
    PLACEHOLDERS.filter((name) => occurs(name) && !tested.includes(name)).map(
      (name) =>
        `"${name}" was taken as ${role}. If it is none, add --where ${shellWord(`${plan.columns[column]}!=${name}`)}`,
    );
  return [
    ...warning(plan.basket[0], "a basket's id", isKey),
    ...warning(plan.items[0], "an item", (name) => plan.kind === "long" && isItem(name)),
  ];
}
