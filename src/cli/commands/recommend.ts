import { refuseGiven } from "../../core/checks.ts";
import { counted, formatCount } from "../../core/wording.ts";
import { checkRecommendRequest, recommend } from "../../library/recommend.ts";
import { checkNotInput } from "../../output/file.ts";
import { summaryRows } from "../../recommend/summary.ts";
import { defineCommand } from "../command.ts";
import { layoutFlags, preparationFlags } from "../flags/input.ts";
import { engineFlags } from "../flags/mining.ts";
import { outputFlags } from "../flags/output.ts";
import { rankingFlags, recommendMiningFlags } from "../flags/rules.ts";
import { openInput, wantsSpark } from "../open.ts";
import { checkOutput, printRows } from "../print.ts";
import { summarize } from "../summary.ts";

const { catalog: _catalog, label: _label, rating: _rating, ...basketFlags } = preparationFlags;
const readingFlags = { ...layoutFlags, ...basketFlags, ...engineFlags };

export default defineCommand({
  operands: "[FILE...]",
  groups: {
    Recommendations: {
      given: { type: "list", describe: "For one basket with this item, not for all; may be repeated" },
      rules: { type: "text", describe: "Use rules saved by cobasket rules -o, and mine nothing" },
      ...rankingFlags,
      summary: { type: "switch", describe: "Show totals in place of the lists" },
    },
    "Mining (the count is chosen unless given)": recommendMiningFlags,
    "Layout (detected unless given)": layoutFlags,
    Preparation: preparationFlags,
    Engine: engineFlags,
    Output: { ...outputFlags, limit: { type: "number", describe: "The most items for each basket (10)" } },
  },
  examples: [
    "recommend examples/shop.csv --given pasta",
    "recommend examples/shop.csv --limit 3 --fill --format csv",
    "recommend examples/shop.csv --rank lift --summary",
  ],

  async run(values, context) {
    const { given, summary } = values;
    const output = { ...values, limit: undefined };
    const isTable = checkOutput(output, { fimi: false }) === "table";
    checkNotInput(values.output, [values.rules]);
    checkRecommendRequest(values, wantsSpark(values));
    if (given) refuseGiven(values, ["summary"], "is about all baskets, so it does not go with --given.");
    const hasBaskets = values.rules === undefined || context.operands.length > 0;
    if (!hasBaskets) {
      const names = Object.keys(readingFlags) as (keyof typeof readingFlags)[];
      refuseGiven(values, names, "needs a FILE of baskets as well as --rules.");
    }

    const { source, engine } = hasBaskets ? await openInput(values, context) : {};
    const { recommendations: found, rules, itemsets } = await recommend(source, { ...values, ...context, engine });
    const rows = summary ? summaryRows(await found.summary(context)) : found.rows({ ids: !isTable });
    // One basket's list and the summary are short, so the table shows them whole.
    await printRows(rows, { ...output, limit: ((given || summary) && rows.total) || undefined }, context, engine);

    const reach = given ? "" : ` for ${formatCount(found.served)} of ${counted(found.baskets, "basket")}`;
    const origin = itemsets ? summarize(itemsets, itemsets.size, engine !== undefined) : `${values.rules}.`;
    context.say(`${counted(found.size, "recommendation")}${reach}, by ${counted(rules.size, "rule")} from ${origin}`);
    if (found.size === 0)
      context.say(rules.whyEmpty ?? "No rule has anything to add. Try --fill, or lower thresholds.");
    return 0;
  },
});
