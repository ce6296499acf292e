import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "tsdown";
import { shellWord } from "../../src/core/wording.ts";

/** A shell script to give as `executorNode`. It answers the probe as Node does, and runs `body` for each task. */
export function executorScript(folder, name, body) {
  const path = join(folder, name);
  const script = `#!/bin/sh\nnode=${shellWord(process.execPath)}\n[ "$1" = --version ] && exec "$node" "$1"\n${body}\n`;
  writeFileSync(path, script, { mode: 0o755 });
  return path;
}

/** An `executorNode` whose worker holds the tasks of executor-tasks.ts. */
export async function executorWithTestTasks(folder, name = "node") {
  const entry = fileURLToPath(new URL("./executor.ts", import.meta.url));
  await build({
    config: false,
    entry,
    outDir: folder,
    fixedExtension: true,
    clean: false,
    dts: false,
    logLevel: "warn",
  });
  return executorScript(folder, name, `shift; exec "$node" ${shellWord(join(folder, "executor.mjs"))} "$@"`);
}
