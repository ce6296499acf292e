import { generate } from "../../src/experiments/generate/generate.ts";
import { valueAt } from "../../src/output/batches.ts";
import { dataFile } from "../support/data.ts";

export async function generated(shape, options) {
  const chunks = [];
  for await (const chunk of generate(shape, options)) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

export function tally(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** The distinct items of the rows that share a key. Rows with a blank key or item are left out. */
export function groupsOf(rows, key, itemOf) {
  const groups = new Map();
  for (const row of rows) {
    if (row[key] && itemOf(row)) groups.set(row[key], (groups.get(row[key]) ?? new Set()).add(itemOf(row)));
  }
  return new Map(Array.from(groups, ([name, items]) => [name, [...items]]));
}

export async function recordsOf({ columns, batches }) {
  const records = [];
  for await (const { length, cells } of batches) {
    for (let row = 0; row < length; row++) {
      records.push(Object.fromEntries(columns.map((column, i) => [column.name, valueAt(column, cells[i], row)])));
    }
  }
  return records;
}

/** A study's tables by name, as plain records. */
export async function tablesOf({ sections }) {
  return Object.fromEntries(await Promise.all(sections.map(async ({ name, table }) => [name, await recordsOf(table)])));
}

export const bySizeOf = (itemsets) => Object.fromEntries(tally(itemsets.map(({ items }) => items.length)));

const movieLens = { basket: "userId", item: "movieId" };

/** Public files that stand in for the originals, with the flags that docs/studies.md gives. */
export const STAND_INS = {
  "co-stars": { file: "netflix_titles.csv", options: { items: "cast", repeat: 1 } },
  "book-pairs": { file: "movielens_ratings.csv", options: { ...movieLens, supports: "0.15,0.2,0.25,0.3,0.4" } },
  "review-words": { file: "Books_rating_head.csv", options: {} },
  "book-recommendations": {
    file: "movielens_ratings.csv",
    options: {
      ...movieLens,
      catalog: dataFile("movielens_movies.csv"),
      label: "title",
      rating: "rating",
      minSupport: 0.2,
    },
  },
};
