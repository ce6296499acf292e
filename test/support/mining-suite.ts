import { expect } from "vitest";
import { mine } from "../../src/index.ts";
import { basketsOf, bruteForce, linesOf } from "./oracle.ts";

export const KINDS = ["all", "closed", "maximal", "generators"];

/** The algorithms that run on both engines. */
export const METHODS = [
  { algorithm: "lcm" },
  { algorithm: "fpgrowth" },
  { algorithm: "son" },
  { algorithm: "son", localMiner: "fpgrowth" },
  { algorithm: "son", localMiner: "apriori" },
  { algorithm: "apriori" },
  { algorithm: "multistage" },
  { algorithm: "multistage", stages: 1, buckets: 3 },
];

export const nameOf = (method) => Object.values(method).join(" ");

/** Inputs that random ones seldom hit. */
export const DEGENERATE = [
  [],
  [[]],
  [[], [], ["a"]],
  basketsOf("a"),
  basketsOf("5×abcdef"),
  basketsOf("a | b | c | d"),
  basketsOf("a | ab | abc | abcd | abcde"),
  basketsOf("ab | ac"),
  basketsOf("xab | xac | xbc | x"),
  basketsOf("3×ab | 3×cd | abcd"),
];

export async function expectExact(baskets, options) {
  const found = await mine(baskets, options);
  expect(linesOf(found)).toEqual(linesOf(bruteForce(baskets, options)));
  return found;
}

/** File, count, and the numbers of all, closed and maximal itemsets and of generators. Their origins are in docs/data.md. */
export const PUBLISHED = [
  ["T10I4D100K.dat", 1000, 385, 385],
  ["T10I4D100K.dat", 100, 27_532, 26_806, 4054, 26_852],
  ["retail.dat", 441, 580, 580],
  ["retail.dat", 89, 7589, 7572, 3452, 7572],
  ["chess.dat", 2557, 8227, 5083, 226, 5083],
  ["chess.dat", 1918, 254_944, 98_392, 3323],
  ["mushroom.dat", 1625, 53_583, 1197, 158, 1738],
  ["mushroom.dat", 813, 574_431, 4885, 547],
  ["connect.dat.gz", 64_180, 2201, 811],
  ["connect.dat.gz", 54_046, 533_975, 15_107, 673],
].map(([file, minCount, ...totals]) => ({ file, minCount, totals }));
