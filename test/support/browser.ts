import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { chromiumOptions } from "../../scripts/chromium.mjs";
import { scratchFile } from "./cli.ts";
import { canRun } from "./skip.ts";

export const hasBrowser = (tests) => canRun(tests, Boolean(chromiumOptions.executablePath), "no chromium on PATH");

/** Starts Chromium for a suite. A page that it opens fails its test by any request or any complaint on the console. */
export function useBrowser() {
  let browser = null;
  beforeAll(async () => {
    browser = await chromium.launch(chromiumOptions);
  });
  afterAll(() => browser?.close());

  return async function open(html, options = {}) {
    const url = pathToFileURL(scratchFile("page.html", html)).href;
    const page = await browser.newPage(options);
    const problems = [];
    page.on("request", (request) => request.url() !== url && problems.push(request.url()));
    page.on("console", (message) => problems.push(message.text()));
    page.on("pageerror", (error) => problems.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(url);
    return { page, problems };
  };
}
