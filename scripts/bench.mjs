// npm run bench -- [SUITE...] [--smoke]: runs the suites in scripts/bench/ and prints Markdown tables.
import { readdirSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { installAndBuild, runNode } from "./install.mjs";

const suites = readdirSync(new URL("bench", import.meta.url))
  .filter((file) => file.endsWith(".mjs") && file !== "harness.mjs")
  .map((file) => file.slice(0, -4));
const flags = process.argv.slice(2).filter((arg) => arg.startsWith("--"));
const asked = process.argv.slice(2).filter((arg) => !flags.includes(arg));
const unknown = asked.find((suite) => !suites.includes(suite));
if (unknown) {
  console.error(`There is no suite ${unknown}. Choose from ${suites.join(", ")}.`);
  process.exit(2);
}

installAndBuild();
const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, ${memory}, Node ${process.versions.node}`);
// A process each, so that no suite runs on code that another has warmed.
for (const suite of asked.length > 0 ? asked : suites) runNode([`scripts/bench/${suite}.mjs`, ...flags]);
