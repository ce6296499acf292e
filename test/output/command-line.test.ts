import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { cli, scratchFile, scratchFolder, startCli } from "../support/cli.ts";

/** Two equal baskets of 25 items have 33 million itemsets, far more than these tests wait for. */
const input = `${[..."abcdefghijklmnopqrstuvwxy"].join(" ")}\n`.repeat(2);
const ENDLESS = ["itemsets", "-", "--min-count", 2, "--sort", "none", "--quiet"];

test("a closed pipe ends the run quietly", async () => {
  // A worker thread pipes its output into ours in this way, and the pipe's own listener rethrows errors.
  const piped = 'data:text/javascript,import{PassThrough}from"node:stream";new PassThrough().pipe(process.stdout)';
  const { child, done } = startCli([...ENDLESS, "--format", "fimi"], { input, nodeArgs: ["--import", piped] });
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await done).toMatchObject({ status: 0, stderr: "" });
});

test.skipIf(process.platform === "win32")("Ctrl-C leaves the old file whole, and no other", async () => {
  const output = scratchFile("old.jsonl", "old");
  const { child, done } = startCli([...ENDLESS, "-o", output], { input });
  await expect.poll(() => readdirSync(dirname(output)).length, { timeout: 30_000, interval: 5 }).toBe(2);
  child.kill("SIGINT");
  expect((await done).status).toBe(130);
  expect(readdirSync(dirname(output))).toEqual(["old.jsonl"]);
  expect(readFileSync(output, "utf8")).toBe("old");
});

test("a report says how its file was read", async () => {
  const output = join(scratchFolder(), "report.html");
  expect((await cli(["report", "examples/shop.csv", "-o", output])).status).toBe(0);
  const page = readFileSync(output, "utf8");
  for (const words of ["What goes together in shop.csv", "--basket order_id", "Chosen from the data: --min-count"]) {
    expect(page.includes(words), words).toBe(true);
  }
});

test("a report is not saved under another format's name", async () => {
  const { status, stderr } = await cli(["report", "examples/shop.csv", "-o", join(scratchFolder(), "rules.csv")]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(".html")]);
});
