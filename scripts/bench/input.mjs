// Reading: a row-per-item CSV beside pandas, and our CSV scanner beside csv-parse.
import { appendFileSync, createReadStream } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse";
import { readBaskets } from "../../dist/index.js";
import { against, expectEqual, generated, measure, printTable, python, run, scratch, smoke } from "./harness.mjs";

const ROWS = smoke ? 20_000 : 5_000_000;
const once = { warmUps: 0, repeats: 1 };

/** Orders of five rows on average, in no order, over 20,000 products of which a few are popular. */
function writeOrders() {
  const path = join(scratch, "orders.csv");
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const row = () => {
    const order = 100_000 + Math.floor((random() * ROWS) / 5);
    return `${order},Product ${Math.floor(20_000 * random() ** 3)},${1 + Math.floor(9 * random())}\n`;
  };
  appendFileSync(path, "order_id,product,quantity\n");
  for (let rows = 0; rows < ROWS; rows += 10_000) appendFileSync(path, Array.from({ length: 10_000 }, row).join(""));
  return path;
}

function countRows(path) {
  let rows = -1;
  return new Promise((resolve, reject) => {
    const parser = createReadStream(path).pipe(parse());
    parser.on("data", () => rows++);
    parser.on("error", reject).on("end", () => resolve(rows));
  });
}

const orders = writeOrders();
const reviews = generated("reviews", smoke ? 2000 : 200_000, "csv");
const readOrders = await measure(() => readBaskets(orders, { basket: "order_id", item: "product" }), once);
const readReviews = await measure(() => readBaskets(reviews, { basket: "User_id", item: "Title" }), once);

const pandas = JSON.parse(run(python("pandas"), ["scripts/bench/peers/pandas_baskets.py", orders]).stdout);
const { baskets, occurrences } = await readOrders.result.summary();
expectEqual(`${baskets} ${occurrences}`, `${pandas.baskets} ${pandas.occurrences}`, "the baskets and their items");
printTable("A row-per-item CSV to baskets, in seconds", [
  {
    rows: ROWS,
    cobasket: readOrders.seconds,
    "pandas, read_csv and groupby": pandas.seconds,
    ratio: against(pandas.seconds / readOrders.seconds, { least: 3 }),
  },
]);

const rows = [];
for (const [file, path, ours] of [
  ["orders", orders, readOrders],
  ["reviews", reviews, readReviews],
]) {
  const theirs = await measure(() => countRows(path), once);
  expectEqual(ours.result.reading.rows, theirs.result, `the rows of ${file}`);
  rows.push({
    file,
    "cobasket, to baskets": ours.seconds,
    "csv-parse, only to rows": theirs.seconds,
    ratio: against(theirs.seconds / ours.seconds, { least: 2 }),
  });
}
printTable("Scanning CSV, in seconds", rows);
