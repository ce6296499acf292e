// Makes docs/report.png. Needs a build, and Chromium on PATH.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { chromiumOptions } from "./chromium.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const html = execFileSync(process.execPath, ["dist/cli.js", "report", "examples/shop.csv"], { maxBuffer: 1 << 26 });

const browser = await chromium.launch(chromiumOptions);
const page = await browser.newPage({ viewport: { width: 1180, height: 800 } });
await page.setContent(String(html));
const { y, height } = await page.locator("#plots").boundingBox();
await page.screenshot({
  path: "docs/report.png",
  fullPage: true,
  clip: { x: 0, y: 0, width: 1180, height: y + height + 15 },
});
await browser.close();
