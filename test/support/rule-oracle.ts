import { bruteForce, keyOf } from "./oracle.ts";

const subsetsOf = (items) => items.reduce((all, item) => all.flatMap((set) => [set, [...set, item]]), [[]]);
const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

function byNames(a, b) {
  const differs = a.findIndex((name, i) => i < b.length && name !== b[i]);
  return differs < 0 ? a.length - b.length : byCodePoint(a[differs], b[differs]);
}

// Fractions are compared by cross-multiplying, which is exact at the sizes that tests use.
const byConfidence = (p, q) => q.count * p.x - p.count * q.x;
const byLift = (p, q) => q.count * p.x * p.y - p.count * q.x * q.y;

export const ruleLine = ({ antecedent, consequent, count, confidence }) =>
  `${antecedent.join("")} → ${consequent.join("")} ${count}/${Math.round(count / confidence)}`;

/** Every split of every itemset, judged by counting baskets, in the order of the output. Thresholds are in percent. */
export function bruteForceRules(baskets, options) {
  const { confidencePercent = 50, liftPercent = 0, maxAntecedent = Infinity, maxConsequent = Infinity } = options;
  const { antecedent: held = [], consequent: allowed = [], nonRedundant } = options;
  const counts = new Map(bruteForce(baskets, {}).map(({ items, count }) => [keyOf(items), count]));
  const countOf = (items) => counts.get(keyOf(items));
  const n = baskets.length;
  const isRedundant = ({ antecedent, consequent, count, x }) =>
    subsetsOf(antecedent)
      .filter((smaller) => smaller.length > 0 && smaller.length < antecedent.length)
      .some((smaller) => countOf([...smaller, ...consequent]) * x >= count * countOf(smaller));

  return bruteForce(baskets, options)
    .flatMap(({ items, count }) => {
      const sorted = items.toSorted(byCodePoint);
      return subsetsOf(sorted).map((antecedent) => {
        const consequent = sorted.filter((item) => !antecedent.includes(item));
        const [x, y] = [countOf(antecedent), countOf(consequent)];
        return { antecedent, consequent, count, x, y, n, confidence: count / x, lift: (count * n) / (x * y) };
      });
    })
    .filter(({ antecedent }) => antecedent.length > 0 && antecedent.length <= maxAntecedent)
    .filter(({ consequent }) => consequent.length > 0 && consequent.length <= maxConsequent)
    .filter(({ count, x, y }) => count * 100 >= confidencePercent * x && count * n * 100 >= liftPercent * x * y)
    .filter(({ antecedent }) => held.every((item) => antecedent.includes(item)))
    .filter(({ consequent }) => allowed.length === 0 || consequent.every((item) => allowed.includes(item)))
    .filter((rule) => !(nonRedundant && isRedundant(rule)))
    .sort(
      (p, q) =>
        byLift(p, q) ||
        byConfidence(p, q) ||
        byNames(p.antecedent, q.antecedent) ||
        byNames(p.consequent, q.consequent),
    );
}

/** Scans the rules of `bruteForceRules`, which have one item on the right. `workOf` tells editions apart. */
export function naiveRecommend(rules, basket, options) {
  const { rank = "confidence", limit = 10, workOf = (item) => item, ratingOf, allows = () => true } = options;
  const score = ({ count, x, y, n }) => [count * (3 * y + 2 * n), x * y];
  const first = {
    confidence: () => 0,
    lift: byLift,
    score: (p, q) => score(q)[0] * score(p)[1] - score(p)[0] * score(q)[1],
    rating: (p, q) => ratingOf(q.consequent[0]) - ratingOf(p.consequent[0]),
  }[rank];
  const fired = rules
    .filter(({ antecedent }) => antecedent.every((item) => basket.includes(item)))
    .sort(
      (p, q) =>
        first(p, q) ||
        byConfidence(p, q) ||
        byLift(p, q) ||
        q.count - p.count ||
        byNames(p.consequent, q.consequent) ||
        p.antecedent.length - q.antecedent.length ||
        byNames(p.antecedent, q.antecedent),
    )
    .map(({ antecedent, consequent, confidence, lift }) => ({
      item: consequent[0],
      because: antecedent,
      confidence,
      lift,
    }));
  const popular = (options.popular ?? []).map((item) => ({ item, because: [], confidence: null, lift: null }));
  const works = new Set(basket.map(workOf));
  return [...fired, ...popular]
    .filter(({ item }) => allows(item) && !works.has(workOf(item)) && works.add(workOf(item)))
    .slice(0, limit)
    .map((found, i) => ({ rank: i + 1, ...found }));
}
