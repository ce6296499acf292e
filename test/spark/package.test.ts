import { execFile } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/cli.ts";
import { root } from "../support/data.ts";
import { hasSpark, testServer } from "../support/spark.ts";

const exampleIn = (page) => /```js\n(.*?)```/s.exec(readFileSync(join(root, page), "utf8"))[1];

// COBASKET_INSTALL_FROM=git+file:///… checks an install from a git URL in the same way.
test.runIf(hasSpark("the installed package"))(
  "the package works where a user installs it",
  { timeout: 600_000 },
  async () => {
    const cwd = scratchFolder();
    const env = { ...process.env, SPARK_REMOTE: testServer().remote };
    const run = async (program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout;
    const pack = async () =>
      `./${(await run("npm", "pack", "--ignore-scripts", "--silent", root)).trim().split("\n").at(-1)}`;
    writeFileSync(join(cwd, "package.json"), "{}");
    await run(
      "npm",
      "install",
      "--prefer-offline",
      process.env.COBASKET_INSTALL_FROM ?? (await pack()),
      "@types/node@20",
    );
    cpSync(join(cwd, "node_modules/cobasket/examples"), join(cwd, "examples"), { recursive: true });

    const cobasket = (...args) => run(join(cwd, "node_modules/.bin/cobasket"), ...args);
    const job = ["rules", "examples/shop.csv", "--min-support", "3%", "--limit", "100"];
    expect(await cobasket(...job)).toContain("tomato sauce");
    expect(await cobasket(...job, "--spark", "--algorithm", "son")).toBe(await cobasket(...job));
    await cobasket(...job, "-o", "rules.parquet");
    expect(await cobasket("recommend", "--rules", "rules.parquet", "--given", "pasta")).toContain("tomato sauce");
    await cobasket("report", "examples/shop.csv", "-o", "report.html");
    expect(readFileSync(join(cwd, "report.html"), "utf8")).toContain("tomato sauce");

    const sources = {
      "readme.mts": exampleIn("README.md"),
      "library.mts": exampleIn("docs/library.md"),
      "required.cts": `import cobasket = require("cobasket");
      import browser = require("cobasket/recommender");
      // @ts-expect-error The types have to be real ones, which refuse this.
      const wrong: cobasket.MineOptions = { kind: "open" };
      cobasket.mine([["tomato sauce"]], { minCount: 1 }).then((found) => console.log([...found], browser.createRecommender([]), wrong));`,
    };
    for (const [file, source] of Object.entries(sources)) writeFileSync(join(cwd, file), source);
    const compiler = join(root, "node_modules/typescript/bin/tsc");
    await run(
      process.execPath,
      compiler,
      "--strict",
      "--module",
      "node16",
      "--target",
      "es2022",
      ...Object.keys(sources),
    );
    for (const file of Object.keys(sources))
      expect(await run(process.execPath, file.replace(/ts$/, "js"))).toContain("tomato sauce");
  },
);
