// Runs before any dependency is installed, so it uses Node alone.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Runs a script with this Node, and ends the process if it fails. */
export function runNode(args, options = {}) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: "inherit", ...options });
  if (status !== 0) process.exit(status ?? 130);
}

function changedAt(path) {
  const full = join(root, path);
  if (!existsSync(full)) return 0;
  const children = statSync(full).isDirectory() ? readdirSync(full, { recursive: true }) : [];
  return Math.max(...["", ...children].map((child) => statSync(join(full, child)).mtimeMs));
}

/** Installs the dependencies and builds, each only if it is out of date. Standard output is left to the results. */
export function installAndBuild() {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error("Run this through npm, as in npm start.");
  const quietly = { stdio: ["ignore", 2, 2] };
  if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
    runNode([npm, "ci", "--ignore-scripts", "--include=dev"], quietly);
  }
  const sources = ["src", "package-lock.json", "tsdown.config.ts", "scripts/assemble.mjs"];
  if (changedAt("dist/cli.cjs") < Math.max(...sources.map(changedAt)))
    runNode([npm, "run", "--silent", "build"], quietly);
}
