import { existsSync } from "node:fs";
import { defineConfig, type UserConfig } from "tsdown";

const node: UserConfig = {
  platform: "node",
  target: "node20",
  fixedExtension: false,
  dts: false,
  logLevel: "warn",
  deps: { onlyBundle: false, neverBundle: existsSync("src/cluster/read.ts") ? [] : [/cluster\/read/] },
};
const present = (entry: Record<string, string>) =>
  Object.fromEntries(Object.entries(entry).filter(([, file]) => existsSync(file)));

const builds: UserConfig[] = [
  { ...node, entry: present({ index: "src/index.ts", recommender: "src/recommender.ts" }) },
  { ...node, entry: present({ cli: "src/cli/main.ts" }), outputOptions: { chunkFileNames: "cli/[name]-[hash].js" } },
  // Each worker is one file: threads start faster, and executors are sent nothing else.
  { ...node, entry: present({ thread: "src/workers/thread.ts" }) },
  { ...node, entry: present({ "read-thread": "src/workers/read-thread.ts" }) },
  { ...node, entry: present({ executor: "src/workers/executor.ts" }), fixedExtension: true },
  ...["report", "plots"].map(
    (page): UserConfig => ({
      entry: present({ [page]: `src/browser/${page}.ts` }),
      platform: "browser",
      format: "iife",
      minify: true,
      dts: false,
      logLevel: "warn",
      deps: { onlyBundle: false },
    }),
  ),
];

export default defineConfig(builds.filter(({ entry }) => Object.keys(entry ?? {}).length > 0));
