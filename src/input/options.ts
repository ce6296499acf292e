import { checkChoice, checkWhole, refuseGiven } from "../core/checks.ts";
import type { Control } from "../core/control.ts";
import { InputError } from "../core/errors.ts";
import { parseFraction } from "../core/fraction.ts";
import { flagOf } from "../core/wording.ts";

export const LAYOUTS = ["lines", "long", "list", "text", "onehot", "attributes"] as const;
export type LayoutName = (typeof LAYOUTS)[number];

/** How the input is laid out. What is not given is detected. A column is a name, or a number from 1. */
export interface LayoutOptions {
  layout?: LayoutName;
  /** The columns that identify a basket: an array, or names with commas between them. */
  basket?: string | readonly string[];
  /** The column that holds one item a row. */
  item?: string;
  /** The column that holds a list of items. */
  items?: string;
  /** The column whose words are the items. */
  text?: string;
  /** What separates cells: one character, "::", "tab", "space" or "none". */
  delimiter?: string;
  /** What separates the items in a cell of `items`: one character, "tab" or "space". */
  listSeparator?: string;
  encoding?: string;
  /** A workbook's sheet, by name or by number from 1. */
  sheet?: string | number;
}

export interface ReadOptions extends LayoutOptions, Control {
  /** Conditions such as "rating>=4". Rows that fail any are dropped before baskets form. */
  where?: string | readonly string[];
  /** Compares items in lower case, by their letters and digits alone. */
  normalize?: boolean;
  minBasketSize?: number;
  /** The share of the baskets to keep, such as 0.1 or "10%". */
  sample?: number | string;
  /** The share of a table's rows to keep, before baskets form. */
  sampleRows?: number | string;
  seed?: number;
  /** "en" (the default), "none", or the path of a file of words. */
  stopwords?: string;
  /** The path of a table with a row for each item. */
  catalog?: string;
  /** The column, of the catalog or else of the input, with the names to show for items. */
  label?: string;
  /** The column, of the input or else of the catalog, that rates items. */
  rating?: string;
  /** The bytes that the whole job may use. Reading refuses to fill more than half of them. */
  memory?: number;
}

/** Checks what can be checked before any data is seen. */
export function checkReadOptions(options: ReadOptions): void {
  const { layout, minBasketSize, seed, memory } = options;
  checkChoice("layout", layout, LAYOUTS);
  checkWhole("minBasketSize", minBasketSize ?? 0, 0);
  if (seed !== undefined && !Number.isSafeInteger(seed)) {
    throw new InputError(`--seed must be a whole number, not ${seed}.`);
  }
  if (memory !== undefined && !(memory > 0)) throw new InputError(`--memory must be above 0, not ${memory}.`);
  for (const name of ["item", "items", "text", "label", "rating", "catalog", "stopwords", "encoding"] as const) {
    const value = options[name];
    if (value !== undefined && (typeof value !== "string" || value === "")) {
      throw new InputError(`${flagOf(name)} needs a name, as text.`);
    }
  }
  shareOf(options, "sample");
  shareOf(options, "sampleRows");
}

/** A sampling option as a number above 0 and at most 1. It is 1 when the option is not given. */
export function shareOf(options: ReadOptions, name: "sample" | "sampleRows"): number {
  const fraction = parseFraction(options[name] ?? 1);
  const share = fraction ? Number(fraction.numerator) / Number(fraction.denominator) : Number.NaN;
  if (share > 0 && share <= 1) return share;
  throw new InputError(`${flagOf(name)} must be above 0 and at most 1, such as 0.1 or 10%, not ${options[name]}.`);
}

/** Refuses the first of these options that was given. `reason` finishes "--flag does not apply …". */
export function refuseOptions(options: ReadOptions, names: readonly (keyof ReadOptions)[], reason: string): void {
  const given = names.filter((name) => options[name] !== false && [options[name]].flat().length > 0);
  refuseGiven(options, given, `does not apply ${reason}.`);
}

const NAMED_SEPARATORS = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
  ["none", ""],
]);

/** The characters that `delimiter` or `listSeparator` stands for. */
export function separatorOf(options: LayoutOptions, name: "delimiter" | "listSeparator"): string | undefined {
  const value = options[name];
  if (value === undefined) return undefined;
  const separator = NAMED_SEPARATORS.get(value) ?? value;
  if (/^[^"\r\n\u0080-\uffff]$/.test(separator)) return separator;
  if (name === "delimiter" && (value === "::" || value === "none")) return separator;
  throw new InputError(`${flagOf(name)} must be one ASCII character, "tab" or "space", not "${value}".`);
}

/** The reverse of `separatorOf`. */
export function separatorName(separator: string): string {
  return [...NAMED_SEPARATORS].find(([, characters]) => characters === separator)?.[0] ?? separator;
}
