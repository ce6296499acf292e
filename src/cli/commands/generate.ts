import { InputError } from "../../core/errors.ts";
import { generate, type Shape } from "../../experiments/generate/generate.ts";
import { writeFileSafely } from "../../output/file.ts";
import { defineCommand } from "../command.ts";

export default defineCommand({
  operands: "quest|reviews|cast",
  groups: {
    Data: {
      rows: { type: "number", describe: "Rows to write (100,000; reviews: 20,000)" },
      seed: { type: "number", describe: "The same seed gives the same file (1)" },
      output: { type: "text", alias: "o", describe: "File to write (standard output)" },
    },
    Quest: {
      items: { type: "number", describe: "Distinct items (1,000)" },
      patterns: { type: "number", describe: "Patterns that baskets are made of (2,000)" },
      basketSize: { type: "number", describe: "Average size of a basket (10)" },
      patternSize: { type: "number", describe: "Average size of a pattern (4)" },
    },
  },
  examples: ["generate quest --rows 10000 -o quest.dat", "generate reviews --rows 1000 --seed 7 -o reviews.csv"],
  async run({ output = "-", ...values }, context) {
    if (context.operands.length !== 1) throw new InputError("Name one shape: quest, reviews or cast.");
    if (/\.(gz|zip|tsv|json|jsonl|arrow|parquet|xlsx)$/i.test(output)) {
      throw new InputError("generate writes plain text. End -o in .dat for quest, and in .csv for reviews and cast.");
    }
    await writeFileSafely(output, generate(context.operands[0] as Shape, { ...values, ...context }), context);
    return 0;
  },
});
