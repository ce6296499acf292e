import { LAYOUTS } from "../../input/options.ts";
import type { Flags } from "../command.ts";

export const layoutFlags = {
  basket: { type: "text", describe: "Column, or COL,COL, that identifies a basket" },
  item: { type: "text", describe: "Column with one item a row" },
  items: { type: "text", describe: "Column with a list of items in each cell" },
  text: { type: "text", describe: "Column whose words are the items" },
  layout: { type: "text", choices: LAYOUTS, describe: "Shape of the file, if not as detected" },
  delimiter: { type: "text", describe: "Between cells: a character, tab, space or none" },
  listSeparator: { type: "text", describe: "Between the items in a cell of --items" },
  encoding: { type: "text", describe: "Such as utf-8, windows-1252 or shift_jis" },
  sheet: { type: "text", describe: "Sheet of a workbook, by name or number" },
} as const satisfies Flags;

export const preparationFlags = {
  where: { type: "list", describe: "Keep rows that pass, such as 'rating>=4'" },
  normalize: { type: "switch", describe: "Ignore case, spaces and punctuation in items" },
  minBasketSize: { type: "number", describe: "Drop baskets with fewer items" },
  sample: { type: "text", describe: "Keep this share of the baskets: 0.1 or 10%" },
  seed: { type: "number", describe: "Seed of every random choice (1)" },
  stopwords: { type: "text", describe: "Words that --text drops: en, none or a file (en)" },
  catalog: { type: "text", describe: "Table with a row for each item" },
  label: { type: "text", describe: "Column with the names to show for items" },
  rating: { type: "text", describe: "Column that rates items" },
} as const satisfies Flags;
