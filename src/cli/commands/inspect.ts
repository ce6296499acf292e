import type { Progress } from "../../core/control.ts";
import { inspect } from "../../library/inspect.ts";
import { checkMineOptions } from "../../library/options.ts";
import { checkNotInput, writeFileSafely } from "../../output/file.ts";
import { printable } from "../../output/terminal.ts";
import { defineCommand } from "../command.ts";
import { layoutFlags, preparationFlags } from "../flags/input.ts";
import { engineFlags, sparkFlags } from "../flags/mining.ts";
import { formatInspection } from "../inspection.ts";
import { openInput, wantsSpark } from "../open.ts";

export default defineCommand({
  operands: "FILE...",
  groups: {
    "Layout (detected unless given)": layoutFlags,
    Preparation: preparationFlags,
    Engine: { threads: engineFlags.threads, memory: engineFlags.memory, ...sparkFlags },
    Output: {
      format: { type: "text", choices: ["table", "json", "jsonl"], describe: "Default: by the extension of -o" },
      output: { type: "text", alias: "o", describe: "Write to this file" },
    },
  },
  examples: [
    "inspect examples/shop.csv",
    "inspect examples/layouts/ratings.csv --where 'rating>=4' --format json",
    "inspect examples/layouts/text.csv --stopwords none",
  ],

  async run(values, context) {
    const { output = "-", format = /\.jsonl?$/i.test(output) ? "json" : "table", threads, memory } = values;
    checkMineOptions({ threads, memory }, wantsSpark(values));
    checkNotInput(values.output, [...context.operands, values.catalog]);
    // The result itself says how the file was read. Spark has more to say.
    const onProgress = (progress: Progress): void => {
      if (progress.type !== "note" || wantsSpark(values)) context.onProgress(progress);
    };
    const { source, engine } = await openInput(values, { ...context, onProgress });
    const inspection = await inspect(source, { engine, threads, memory, signal: context.signal });
    const text = format === "table" ? await formatInspection(inspection) : `${printable(JSON.stringify(inspection))}\n`;
    await writeFileSafely(output, text, context);
    return 0;
  },
});
