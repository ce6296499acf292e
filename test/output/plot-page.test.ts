import { describe, expect, test } from "vitest";
import { rowsOf } from "../../src/core/rows.ts";
import { plotPage } from "../../src/output/plot-page.ts";
import { hasBrowser, useBrowser } from "../support/browser.ts";
import { ITEMSET_COLUMNS, numbered } from "./support.ts";

const MARKUP = `</script><img src=x onerror="alert('x')">`;

describe.runIf(hasBrowser("the plot page in a browser"))("the plot page", () => {
  const open = useBrowser();

  test("draws series, ranges and tables, and says what it leaves out", async () => {
    const points = ["lcm", "son"].flatMap((series) => [1, 2, 5].map((x) => ({ x, y: x, low: x / 2, high: 9, series })));
    points.push({ x: 10, y: 0, series: "lcm" }, { x: 10, y: Number.NaN, series: "son" });
    const plot = { kind: "line", x: "Partitions", y: "Seconds", logY: true, points };
    const sections = [
      { heading: "Time", plot, table: rowsOf(ITEMSET_COLUMNS, numbered(501)) },
      { heading: "Nothing", plot: { ...plot, points: [] }, table: rowsOf(ITEMSET_COLUMNS, []) },
    ];
    const { page } = await open(await plotPage({ title: "Sweep", notes: [], sections }));
    const marks = (kind) => page.locator(`g[aria-label="${kind}"] > *`).count();
    expect([await marks("line"), await marks("dot"), await marks("rule")]).toEqual([2, 6, 6]);
    expect(await page.locator(".legend span").allTextContents()).toEqual(["lcm", "son"]);
    expect(await page.locator("tbody tr").count()).toBe(500);
    const text = await page.innerText("main");
    for (const words of ["1 value of zero", "The first 500 of 501 rows", "nothing to plot"])
      expect(text).toContain(words);
  });

  test("keeps all text as text", async () => {
    const plot = { kind: "bar", x: MARKUP, y: MARKUP, points: [{ x: MARKUP, y: 1, series: MARKUP }] };
    const table = rowsOf(ITEMSET_COLUMNS, [{ items: [MARKUP] }]);
    const sections = [{ heading: MARKUP, text: MARKUP, plot, table }];
    const { page } = await open(await plotPage({ title: MARKUP, notes: [MARKUP], sections }));
    expect(await page.locator("title").first().textContent()).toBe(MARKUP);
    expect(await page.locator("h1, h2, .muted, .legend, .item").allTextContents()).toEqual(Array(6).fill(MARKUP));
    expect(await page.locator("img").count()).toBe(0);
  });
});
