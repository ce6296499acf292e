import { join } from "node:path";
import { installAndBuild, runNode } from "./install.mjs";

installAndBuild();
runNode([join("node_modules", "vitest", "vitest.mjs"), "run", ...process.argv.slice(2)]);
