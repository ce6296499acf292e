import stringWidth from "string-width";
import { expect, test } from "vitest";
import { rowsOf } from "../../src/core/rows.ts";
import { formatTable, tableChunks } from "../../src/output/table.ts";
import { ITEMSET_COLUMNS, numbered, streamOf, written } from "./support.ts";

async function linesAt(width, records) {
  let text = "";
  for await (const chunk of tableChunks(rowsOf(ITEMSET_COLUMNS, records), undefined, width)) text += chunk;
  return text.trimEnd().split("\n");
}

test("aligns text left and numbers right, with measures to four decimals", async () => {
  const records = [
    { items: ["beer", "diapers"], count: 1200, support: 2 / 3 },
    { items: ["Matrix, The"], count: 8, support: -1e-17 },
    { items: ["a"], count: null, support: Number.POSITIVE_INFINITY },
  ];
  expect((await formatTable(rowsOf(ITEMSET_COLUMNS, records))).split("\n")).toEqual([
    "items          count  support",
    "beer, diapers   1200   0.6667",
    '"Matrix, The"      8   0.0000',
    "a                         inf",
  ]);
});

test("a small p-value keeps its digits", async () => {
  const rows = rowsOf([{ name: "pValue", type: "measure" }], [{ pValue: 1.23e-9 }, { pValue: 0.02 }]);
  expect(await formatTable(rows)).toBe("pValue\n1.2e-9\n0.0200");
});

test("wide characters, emoji and combining marks stay aligned", async () => {
  const records = ["牛乳", "👩‍👩‍👧", "q\u0303", "milk"].map((name) => ({ items: [name], count: 1, support: 1 }));
  expect(new Set((await linesAt(80, records)).map((line) => stringWidth(line)))).toEqual(new Set([21]));
});

test("long cells go on over several lines and lose nothing", async () => {
  const items = [
    "root vegetables",
    "other vegetables",
    "a title of a great many words",
    "x".repeat(70),
    "牛".repeat(30),
  ];
  const [, first, ...rest] = await linesAt(40, [{ items, count: 3, support: 1 }]);
  expect(first).toBe("root vegetables,              3   1.0000");
  expect(Math.max(...rest.map((line) => stringWidth(line)))).toBe(24);
  expect(rest.join("").replaceAll(" ", "")).toBe(items.slice(1).join().replaceAll(" ", ""));
});

test.each([
  ["known", (records) => rowsOf(ITEMSET_COLUMNS, records)],
  ["unknown", (records) => streamOf(ITEMSET_COLUMNS, records, 10)],
])("shows 20 of a %s number of rows and counts the rest", async (_, rowsFrom) => {
  const lines = (await formatTable(rowsFrom(numbered(1254)))).split("\n");
  expect(lines).toHaveLength(22);
  expect(lines[21]).toContain("1,234 more rows");
  expect(await formatTable(rowsFrom(numbered(20)))).not.toContain("more");
  expect(await formatTable(rowsFrom([]))).toBe("");
});

test("a limit stops a stream of unknown length", async () => {
  const rows = streamOf(ITEMSET_COLUMNS, numbered(100), 10);
  expect((await formatTable(rows, 15)).split("\n").slice(15)).toEqual([
    "a14, b     14   0.1400",
    "… stopped at --limit",
  ]);
  expect(rows.state).toEqual({ pulled: 2, closed: true });
});

test("a saved table holds every row, and then the footer", async () => {
  const text = String(await written(streamOf(ITEMSET_COLUMNS, numbered(12_000), 5000), "table", { footer: "a\u0007" }));
  expect(text.split("\n").slice(12_000)).toEqual(["a11999, b  11999   0.9999", "", "a\\u0007", ""]);
});
