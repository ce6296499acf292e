import { InputError } from "../core/errors.ts";
import type { ItemCounts, ItemFacts } from "../core/source.ts";
import { parseNumber } from "../input/numbers.ts";
import { parseConditions, passesText, satisfies } from "../input/where.ts";
import { itemsOf } from "../rules/options.ts";
import type { Rank } from "./offers.ts";
import { checkListLength, checkRank, type RecommenderSettings } from "./recommender.ts";

export interface RecommendOptions {
  /** The most items for one basket: 10 unless given, and Infinity for all. */
  limit?: number;
  /** By the rule's confidence unless given. "rating" is the item's average in the `rating` column. */
  rank?: Rank;
  /** Recommends only items with at least this average rating. */
  minRating?: number;
  /** Conditions on the catalog's columns that an item has to meet, such as "genres~Comedy" or "price<20". */
  only?: string | readonly string[];
  /** Fills short lists with the most popular items. */
  fill?: boolean;
}

type Test = (key: string) => boolean;

/** Checks the options against what is known of the items. `popular` is used only with `fill`. */
export function settingsFor(options: RecommendOptions, facts: ItemFacts, popular?: ItemCounts): RecommenderSettings {
  const { limit, rank, minRating, only, fill } = options;
  if (limit !== undefined) checkListLength(limit);
  if (rank !== undefined) checkRank(rank, facts);
  const tests = itemsOf(only).map((condition) => catalogTest(condition, facts));
  if (minRating !== undefined) tests.push(ratingTest(minRating, facts));
  return { rank, facts, allows: (key) => tests.every((test) => test(key)), popular: fill ? popular : undefined };
}

function ratingTest(minRating: number, { ratings }: ItemFacts): Test {
  if (!Number.isFinite(minRating)) throw new InputError(`--min-rating takes a number, not ${minRating}.`);
  if (!ratings) throw new InputError("--min-rating needs the items' ratings. Name their column with --rating COL.");
  // An average of decimals such as 4.1 can fall a rounding error short of itself.
  const least = minRating - Math.abs(minRating) * 1e-12;
  return (key) => (ratings.get(key) ?? Number.NaN) >= least;
}

function catalogTest(condition: string, { catalog }: ItemFacts): Test {
  if (!catalog) throw new InputError("--only tests the columns of a catalog. Give one with --catalog FILE.");
  const { column, passes } = parseOnly(condition);
  const position = catalog.columns.findIndex((name) => name.trim().toLowerCase() === column.toLowerCase());
  if (position < 0) {
    throw new InputError(`--only: the catalog has no column "${column}". It has ${catalog.columns.join(", ")}.`);
  }
  return (key) => {
    const cell = catalog.rows.get(key)?.[position];
    return cell !== undefined && passes(cell.trim());
  };
}

/** The conditions of --where, and also COL~TEXT and COL!~TEXT: the cell holds the text, in any case, or does not. */
function parseOnly(condition: string): { column: string; passes: (cell: string) => boolean } {
  const [, column, operator, part] = /^(.+?)(!?~|[<>=]|!=)(.*)$/s.exec(condition) ?? [];
  if (operator === undefined) {
    throw new InputError(`--only takes a column, one of ~ !~ = != < <= > >=, and a value, not "${condition}".`);
  }
  if (operator.endsWith("~")) {
    const fold = (text: string): string => text.trim().normalize("NFC").toLowerCase();
    return { column: column.trim(), passes: (cell) => fold(cell).includes(fold(part)) === (operator === "~") };
  }
  const [parsed] = parseConditions(condition);
  const { number } = parsed;
  return {
    column: parsed.column,
    passes: (cell) =>
      number === undefined ? passesText(parsed, cell) : satisfies(parsed.operator, parseNumber(cell) - number),
  };
}
