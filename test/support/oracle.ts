import fc from "fast-check";

/** "2×ab | c" is the baskets [a, b], [a, b] and [c]. */
export function basketsOf(text) {
  return text.split("|").flatMap((part) => {
    const [, copies = 1, letters] = /^(?:(\d+)×)?(.*)$/.exec(part.trim());
    return Array.from({ length: Number(copies) }, () => [...letters]);
  });
}

export const keyOf = (items) => JSON.stringify([...items].sort());

/** Itemsets as sorted lines of text, so that two results can be compared and a repeat shows. */
export const linesOf = (itemsets) => Array.from(itemsets, ({ items, count }) => `${keyOf(items)} ${count}`).sort();

/** The frequent itemsets, straight from the definitions: every subset of every basket is counted. */
export function bruteForce(baskets, options) {
  const { minCount = 1, kind = "all", minSize = 1, maxSize = Infinity, include = [], exclude = [], top } = options;
  const counted = new Map();
  for (const basket of baskets) {
    let subsets = [[]];
    for (const item of new Set(basket)) {
      if (!exclude.includes(item)) subsets = subsets.flatMap((subset) => [subset, [...subset, item]]);
    }
    for (const items of subsets) {
      const key = keyOf(items);
      counted.set(key, {
        items,
        count: (counted.get(key)?.count ?? 0) + 1,
        closed: true,
        maximal: true,
        generators: true,
      });
    }
  }
  const frequent = [...counted.values()].filter(({ count }) => count >= minCount);
  for (const set of frequent) {
    for (const item of set.items) {
      const subset = counted.get(keyOf(set.items.filter((other) => other !== item)));
      subset.maximal = false;
      if (subset.count === set.count) subset.closed = set.generators = false;
    }
  }
  const kept = frequent
    .filter((set) => kind === "all" || set[kind])
    .filter(({ items }) => items.length >= Math.max(1, minSize) && items.length <= maxSize)
    .filter(({ items }) => include.every((item) => items.includes(item)))
    .sort((a, b) => b.count - a.count);
  const least = kept[top - 1]?.count ?? 0;
  return kept.filter(({ count }) => count >= least).map(({ items, count }) => ({ items, count }));
}

/** Small random baskets, sparse or dense, with repeats, empty baskets and copies. */
export const randomBaskets = fc
  .record({ items: fc.integer({ min: 1, max: 45 }), longest: fc.integer({ min: 1, max: 9 }) })
  .chain(({ items, longest }) => {
    const item = fc.nat({ max: items - 1 }).map((id) => `i${id}`);
    const copies = fc.tuple(fc.array(item, { maxLength: longest, size: "max" }), fc.integer({ min: 1, max: 3 }));
    return fc.array(copies, { minLength: 1, maxLength: 40, size: "max" });
  })
  .map((rows) => rows.flatMap(([basket, copies]) => Array.from({ length: copies }, () => basket)));

/** Names that break tools which treat text as code. */
export const oddNames = [
  "__proto__",
  "=1+1",
  "<b>",
  "a'; --",
  "tab\there",
  "line\nbreak",
  'say "hi"',
  "`id`",
  "$(id)",
  "\u0024{x}",
  "a\\b",
  "é😀",
];

/** Where baskets are too wide to list their subsets, sets are grown from lists of baskets instead. */
export function byIntersection(baskets, minCount, kind) {
  const items = [...new Set(baskets.flat())];
  const found = [];
  const grow = (set, holders, from) => {
    const lists = items.map((item) => (set.includes(item) ? [] : holders.filter((basket) => basket.has(item))));
    const best = Math.max(...lists.map((list) => list.length));
    const isWanted = { all: true, closed: best < holders.length, maximal: best < minCount }[kind];
    if (set.length > 0 && isWanted) found.push({ items: set, count: holders.length });
    for (let i = from; i < items.length; i++)
      if (lists[i].length >= minCount) grow([...set, items[i]], lists[i], i + 1);
  };
  grow(
    [],
    baskets.map((basket) => new Set(basket)),
    0,
  );
  return found;
}
