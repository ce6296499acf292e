import { expect, test } from "vitest";
import { cli, scratchFile } from "../support/cli.ts";

const input = "beer diapers\nbeer diapers 007\nbeer 7\n";
const itemsets = (...args) => cli(["itemsets", "-", ...args], { input });

test("results go to standard output, and the summary to standard error", async () => {
  const { status, stdout, stderr } = await itemsets("--min-support", "50%", "--format", "fimi");
  expect([status, stdout]).toEqual([0, "beer (3)\ndiapers (2)\nbeer diapers (2)\n"]);
  expect(stderr).toContain("3 itemsets in 3 baskets at count 2");
  expect((await itemsets("--min-count", 2, "--quiet")).stderr).toBe("");
});

test("--count-only", async () => {
  const { stdout } = await itemsets("--min-count", 2, "--count-only", "--format", "json");
  expect(stdout).toBe('{"baskets":3,"minCount":2,"total":3,"bySize":{"1":2,"2":1}}\n');
});

test("an item that looks like a number stays text, and files may follow a repeated flag", async () => {
  const args = ["itemsets", "--include", "007", "--include", "beer", "-", "--min-count", 1, "--format", "fimi"];
  expect((await cli(args, { input })).stdout).toBe("007 beer (1)\n007 beer diapers (1)\n");
});

test("--verbose shows each pass", async () => {
  const { stderr } = await itemsets("--min-count", 2, "--algorithm", "multistage", "--verbose");
  expect(stderr).toMatch(/size 2: 1 candidate, 1 after stage 1, 1 after stage 2, 1 frequent, [\d.]+ s/);
});

test.each(["count", "none"])("an empty result is no failure, and says what would help (--sort %s)", async (sort) => {
  expect(await itemsets("--min-count", 9, "--sort", sort)).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("Try --min-count 3"),
  });
});

test.each([
  [["itemsets", "absent.dat"], "absent.dat"],
  [["itemsets"], "Name a file"],
  [["itemset", "-"], 'Did you mean "cobasket itemsets"'],
  [["itemsets", "-", "--min-cuont", "2"], "Did you mean --min-count"],
  [["itemsets", "-", "--min-count"], "--min-count needs a"],
  [["itemsets", "-", "--min-count", "many"], "needs a number"],
  [["itemsets", "-", "--min-count", "-1"], "whole number"],
  [["itemsets", "-", "--min-count", "1", "--min-count", "2"], "Give it once"],
  [["itemsets", "-", "--kind", "open"], "Choose from all, closed"],
  [["itemsets", "-", "--spark", "--threads", "2"], "--threads does not apply on Spark"],
  [["itemsets", "-", "--executor-node", "node"], "Add --spark"],
  [["itemsets", "examples/shop.csv", "--basket", "order", "--item", "product"], "order_id"],
])("%j is refused in a line or two, with status 2", async (args, message) => {
  const { status, stdout, stderr } = await cli(args, { input });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(message);
  expect(stderr.trim().split("\n").length).toBeLessThanOrEqual(2);
});

test.each([
  ["empty", ""],
  ["binary", Buffer.from([0, 1, 2, 3, 255, 0, 0, 7, 200, 0])],
])("a file that is %s is refused", async (word, content) => {
  expect(await cli(["itemsets", scratchFile("input.dat", content)])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(word),
  });
});
