import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { root } from "./data.ts";

/** Starts the built command line. `done` resolves to its status and what it printed. */
export function startCli(args, { input = "", env = {}, cwd = root, nodeArgs = [] } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, join(root, "dist/cli.cjs"), ...args.map(String)], {
    cwd,
    env: { ...process.env, ...env },
  });
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      printed[stream] += text;
    });
  }
  // A run that refuses its flags ends before it reads.
  child.stdin.on("error", () => {}).end(input);
  const done = new Promise((resolve) => child.on("close", (status) => resolve({ status, ...printed })));
  return { child, printed, done };
}

export const cli = (args, options) => startCli(args, options).done;

export const jsonLines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** A folder that is removed after the current test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "cobasket-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}
