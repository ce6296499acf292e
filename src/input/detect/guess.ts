import { LIST_LITERAL } from "../list-cell.ts";

import { type Guesses, hasFewValues, isIdColumn, type Layout, otherColumns, rowId } from "./columns.ts";
import { columnsNamedAs, numberedSeries } from "./names.ts";
import {
  isBit,
  isDate,
  isNumber,
  keepApart,
  listLength,
  repeatShare,
  shareThat,
  textLength,
  valuesOf,
} from "./values.ts";
import { markedLayouts, marksAreBits, wideLayout } from "./wide.ts";

/** The plausible layouts of a table with a header, likeliest first. */
export function guessLayouts(given: Guesses): Layout[] {
  const { kind, basket, item } = given;
  if (item !== undefined && kind !== undefined && (kind !== "long" || basket.length > 0)) {
    return [{ kind, basket, items: [item] }];
  }
  if (kind === "long") return longLayouts(given, true);
  if (kind === "list" || kind === "text") return cellLayouts(given, kind);
  if (kind === "lines") return [seriesLayout(given) ?? { kind, basket, items: otherColumns(given, basket) }];
  if (kind) return [wideLayout(given, kind)];

  const long = longLayouts(given, false);
  const series = seriesLayout(given);
  const marks = markedLayouts(given);
  const isBits = marks.length > 0 && marksAreBits(given, marks[0]);
  if (
    marks.length > 0 &&
    (isBits || (!series && long.length === 0)) &&
    !(long.length > 0 && groupsRows(given, long[0]))
  )
    return marks;
  if (series) return [series];
  if (long.length > 0 && !holdsLists(given, long[0]) && (groupsRows(given, long[0]) || isOrderLines(given, long[0])))
    return long;

  const lists = cellLayouts(given, "list");
  // A long product name is no reason to take a table of orders for text.
  const texts = cellLayouts(given, "text").filter(
    ({ items }) => !holds(lists, items[0]) && !holds(long.slice(0, 1), items[0]),
  );
  const others = long.filter(({ items }) => !holds(lists, items[0]));
  if (lists.length + texts.length > 0) return [...lists, ...texts, ...others.slice(0, 1)];
  return long.length > 0 ? long : unnamedLayouts(given);
}

function holds(layouts: readonly Layout[], column: number): boolean {
  return layouts.some(({ items }) => items[0] === column);
}

/** For columns whose names give little away: pairs of an id and an item, or attributes. */
function unnamedLayouts(given: Guesses): Layout[] {
  const attributes = wideLayout(given, "attributes");
  const hasOrders = columnsNamedAs(given.columns, "event").some(
    (column) => attributes.items.includes(column) && isIdColumn(given, column),
  );
  const isCategorical =
    attributes.items.length > 1 && !hasOrders && attributes.items.every((column) => hasFewValues(given, column));
  const loose = longLayouts(given, true);
  const hasIdKey =
    loose.length > 0 &&
    (given.basket.length > 0 || isIdColumn(given, loose[0].basket[0]) || keyChoices(given).length > 0);
  const fallback = isCategorical ? [attributes] : [];
  const isPairs =
    loose.length > 0 && given.columns.length === 2 && given.rows.length >= 30 && keepApart(given.columns, given.rows);
  const isGrouped = hasIdKey
    ? groupsRows(given, loose[0]) || !isCategorical
    : isPairs && !isCategorical && groupsRows(given, loose[0]);
  return isGrouped ? [...loose, ...fallback] : isCategorical ? [attributes, ...loose] : [];
}

/** Whether enough rows share a key. */
function groupsRows({ rows }: Guesses, { basket }: Layout): boolean {
  return repeatShare(valuesOf(rows, basket[0])) >= 0.05;
}

/** Whether a column that is named for items holds lists of them. The name of a product may have a comma too. */
function holdsLists(given: Guesses, { items }: Layout): boolean {
  const { columns, rows } = given;
  const values = valuesOf(rows, items[0]).slice(0, 100);
  if (columnsNamedAs(columns, "list").includes(items[0])) return listLength(values) > 0 || overflows(given, items[0]);
  return shareThat(values, (cell) => LIST_LITERAL.test(cell)) > 0.9;
}

/** Whether it is the last column, and rows go on past it. */
function overflows({ columns, rows }: Guesses, column: number): boolean {
  return column === columns.length - 1 && shareThat(rows, (row) => Boolean(row[column + 1])) >= 0.25;
}

/** In a large file in no order, the first rows share no key, but an order and a product still mean a row per item. */
function isOrderLines(given: Guesses, { basket, items }: Layout): boolean {
  return columnsNamedAs(given.columns, "event").includes(basket[0]) && listLength(valuesOf(given.rows, items[0])) < 1.7;
}

/** A row for each item. With `isForced`, columns are taken by their place where no name fits. */
function longLayouts(given: Guesses, isForced: boolean): Layout[] {
  const { columns, basket, item, prefersIds } = given;
  const named = prefersIds
    ? columnsNamedAs(columns, "itemId", "itemName", "list")
    : columnsNamedAs(columns, "itemName", "itemId", "list");
  const holdsItems = (column: number): boolean =>
    !basket.includes(column) && shareThat(valuesOf(given.rows, column), isBit) < 1;
  let items = item === undefined ? named.filter(holdsItems) : [item];
  let keys = basket.length > 0 ? [basket] : keyChoices(given);
  if (isForced && keys.length === 0) {
    const free = otherColumns(given, items.slice(0, 1));
    if (free.length === 1 || (free.length > 1 && columns.length <= 3)) keys = [[free[0]]];
  }
  if (isForced && items.length === 0 && keys.length > 0) {
    const free = otherColumns(given, keys[0]);
    const names = free.filter(
      (column) => shareThat(valuesOf(given.rows, column), (cell) => isNumber(cell) || isDate(cell)) < 0.5,
    );
    items = free.length === 1 ? free : names.length === 1 ? names : [];
  }
  if (keys.length === 0 || items.length === 0) return [];
  return [
    ...keys.slice(0, 2).map((key): Layout => ({ kind: "long", basket: key, items: [items[0]] })),
    ...items.slice(1, 2).map((other): Layout => ({ kind: "long", basket: keys[0], items: [other] })),
  ];
}

function keyChoices({ columns, rows, item }: Guesses): number[][] {
  const usable = (column: number): boolean => column !== item && valuesOf(rows, column).length > 0;
  const events = columnsNamedAs(columns, "event").filter(usable);
  const people = columnsNamedAs(columns, "person").filter(usable);
  const [day] = columnsNamedAs(columns, "date").filter(usable);
  if (events.length + people.length === 0)
    return columnsNamedAs(columns, "id")
      .filter(usable)
      .map((id) => [id]);
  const keys = [...events, ...people].map((column) => [column]);
  if (events.length > 0 || day === undefined) return keys;
  // What a person buys on a day is one purchase. Ratings, and times of day, belong to the person.
  const isPurchase =
    columnsNamedAs(columns, "rating").length === 0 && !valuesOf(rows, day).some((cell) => cell.includes(":"));
  return isPurchase ? [[people[0], day], ...keys] : [...keys, [people[0], day]];
}

/** A list, or a text, in one cell of each row. */
function cellLayouts(given: Guesses, kind: "list" | "text"): Layout[] {
  const { columns, basket } = given;
  const rows = given.rows.slice(0, 300);
  const named = columnsNamedAs(columns, kind);
  const free = otherColumns(given, basket);
  const scored = free.map((column) => {
    const values = valuesOf(rows, column);
    const length = kind === "list" ? listLength(values) : textLength(values);
    const isNamed = named.includes(column);

    const fitsName =
      isNamed && (kind === "list" ? overflows(given, column) : values.some((cell) => cell.includes(" ")));
    const isForced = given.kind === kind && (isNamed || free.length === 1);
    const isProse = kind === "list" && !given.kind && columnsNamedAs(columns, "text").includes(column);
    const score = isProse ? 0 : Math.max(length, fitsName || isForced ? 1 : 0) * (isNamed ? 3 : 1);
    return { column, score };
  });
  const key = kind === "list" && basket.length === 0 ? rowId(given) : basket;
  return scored
    .filter(({ column, score }) => score > 0 && !key.includes(column))
    .sort((a, b) => b.score - a.score)
    .filter(({ score }, rank) => rank === 0 || score > 1.5)
    .map(({ column }) => ({ kind, basket: key, items: [column] }));
}

function seriesLayout(given: Guesses): Layout | undefined {
  const items = numberedSeries(given.columns);
  if (items.length === 0) return undefined;
  return { kind: "lines", basket: given.basket.length > 0 ? given.basket : rowId(given), items };
}
