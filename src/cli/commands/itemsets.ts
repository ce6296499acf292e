import { refuseGiven } from "../../core/checks.ts";
import type { RowBatch } from "../../core/rows.ts";
import { ITEMSET_COLUMNS, type RunFacts } from "../../library/itemsets.ts";
import { countItemsets, mine, mineBatches, streamItemsets } from "../../library/mine.ts";
import { checkMineOptions, SORTS } from "../../library/options.ts";
import { isTextFormat } from "../../output/formats.ts";
import { defineCommand } from "../command.ts";
import { printCounts } from "../counts.ts";
import { layoutFlags, preparationFlags } from "../flags/input.ts";
import { engineFlags, itemsetFlags, thresholdFlags } from "../flags/mining.ts";
import { outputFlags } from "../flags/output.ts";
import { openInput, wantsSpark } from "../open.ts";
import { checkOutput, printRows } from "../print.ts";
import { summarize } from "../summary.ts";

export default defineCommand({
  operands: "FILE...",
  groups: {
    "Threshold (with none, about the 1,000 most frequent combinations decide)": thresholdFlags,
    Itemsets: { ...itemsetFlags, countOnly: { type: "switch", describe: "Only count them, by size" } },
    "Layout (detected unless given)": layoutFlags,
    Preparation: preparationFlags,
    Engine: engineFlags,
    Output: { ...outputFlags, sort: { type: "text", choices: SORTS, describe: "The order, where none streams" } },
  },
  examples: [
    "itemsets examples/shop.csv --min-support 2% --min-size 2",
    "itemsets examples/shop.csv --top 10 --kind closed --include pasta",
    "itemsets examples/shop.csv --min-count 5 --sort none -o itemsets.jsonl",
  ],

  async run(values, context) {
    checkMineOptions(values, wantsSpark(values));
    const format = checkOutput(values, { fimi: !values.countOnly });
    if (values.countOnly)
      refuseGiven(values, ["sort", "limit"], "does not apply to --count-only, which lists no itemsets.");
    const { source, engine } = await openInput(values, context);
    const options = { ...values, ...context, engine };
    const say = (facts: RunFacts, total: number): void => context.say(summarize(facts, total, engine !== undefined));

    const columns = format === "fimi" ? ITEMSET_COLUMNS.slice(0, 2) : ITEMSET_COLUMNS;

    if (values.countOnly) {
      const counts = await countItemsets(source, options);
      await printCounts(counts, "itemsets", values, context, engine);
      say(counts, counts.total);
    } else if (values.sort === "none") {
      // A text format is done with a batch before it asks for the next, so that needs no copy.
      const stream = isTextFormat(format) ? streamItemsets : mineBatches;
      const batches = async function* (): AsyncGenerator<RowBatch> {
        let last: RunFacts | undefined;
        let total = 0;
        for await (const batch of stream(source, options)) {
          [last, total] = [batch, total + batch.size];
          yield* batch.rows({}, columns).batches;
        }
        if (last) say(last, total);
      };
      await printRows({ columns, batches: batches() }, values, context, engine);
    } else {
      const itemsets = await mine(source, options);
      await printRows(itemsets.rows(context, columns), values, context, engine);
      say(itemsets, itemsets.size);
    }
    return 0;
  },
});
