import { refuseGiven } from "../../core/checks.ts";
import type { RowBatch } from "../../core/rows.ts";
import { counted } from "../../core/wording.ts";
import { prepareRules } from "../../library/mine-rules.ts";
import { checkMineRulesOptions } from "../../library/rule-mining.ts";
import { countRules, findRules, streamRules } from "../../library/rules.ts";
import { measuresOf, RULE_SORTS } from "../../rules/options.ts";
import { ruleColumns } from "../../rules/rows.ts";
import { defineCommand } from "../command.ts";
import { printCounts } from "../counts.ts";
import { layoutFlags, preparationFlags } from "../flags/input.ts";
import { engineFlags, itemsetFlags, thresholdFlags } from "../flags/mining.ts";
import { outputFlags } from "../flags/output.ts";
import { ruleFlags } from "../flags/rules.ts";
import { openInput, wantsSpark } from "../open.ts";
import { checkOutput, printRows } from "../print.ts";
import { summarize } from "../summary.ts";

export default defineCommand({
  operands: "FILE...",
  groups: {
    "Threshold (with none of any kind, the run chooses and prints them)": thresholdFlags,
    Rules: { ...ruleFlags, countOnly: { type: "switch", describe: "Only count them, by size" } },
    "Itemsets that are split": itemsetFlags,
    "Layout (detected unless given)": layoutFlags,
    Preparation: preparationFlags,
    Engine: engineFlags,
    Output: { ...outputFlags, sort: { type: "text", choices: RULE_SORTS, describe: "The order (lift); none streams" } },
  },
  examples: [
    "rules examples/shop.csv",
    "rules examples/shop.csv --min-support 2% --min-confidence 0.6 --non-redundant",
    "rules examples/shop.csv --min-count 10 --significant 0.05 --measures all --format csv",
  ],

  async run(values, context) {
    checkMineRulesOptions(values, wantsSpark(values));
    const isTable = checkOutput(values, { fimi: !values.countOnly }) === "table";
    if (values.countOnly) {
      refuseGiven(values, ["measures", "sort", "limit"], "does not apply to --count-only, which lists no rules.");
    }
    const { source, engine } = await openInput(values, context);
    const { itemsets, settled } = await prepareRules(source, { ...values, ...context, engine });
    const { mined, baskets, minCount } = itemsets;
    const say = (total: number, whyEmpty?: string, isWhole = true): void => {
      const facts = { ...itemsets, whyEmpty };
      const origin = summarize(facts, itemsets.size, engine !== undefined);
      context.say(`${isWhole ? "" : "At least "}${counted(total, "rule")} from ${origin}`);
    };

    if (values.countOnly) {
      const { total, bySize, whyEmpty } = await countRules(mined, settled);
      await printCounts({ baskets, minCount, total, bySize }, "rules", values, context, engine);
      say(total, whyEmpty);
    } else if (values.sort === "none") {
      const ids = !isTable && source.facts.labels !== undefined;
      const seen: { total: number; whyEmpty?: string; isWhole: boolean } = { total: 0, isWhole: false };
      const batches = async function* (): AsyncGenerator<RowBatch> {
        for await (const rules of streamRules(mined, settled)) {
          seen.total += rules.size;
          seen.whyEmpty = rules.whyEmpty;
          yield* rules.rows({ ids }).batches;
        }
        seen.isWhole = true;
      };
      const columns = ruleColumns({ measures: measuresOf(values), ids });
      await printRows({ columns, batches: batches() }, values, context, engine);
      say(seen.total, seen.whyEmpty, seen.isWhole);
    } else {
      const rules = await findRules(mined, settled);
      const footer = rules.size > 0 ? `The first rule: ${rules.explain()}.` : undefined;
      await printRows(rules.rows({ ids: !isTable }), { ...values, footer }, context, engine);
      say(rules.size, rules.whyEmpty);
    }
    return 0;
  },
});
