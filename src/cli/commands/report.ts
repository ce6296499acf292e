import { basename } from "node:path";
import { isClusterLocation } from "../../cluster/location.ts";
import { InputError } from "../../core/errors.ts";
import { asFlags } from "../../core/wording.ts";
import { checkMineOptions } from "../../library/options.ts";
import { createReport } from "../../library/report.ts";
import { checkNotInput, checkWritable, isStream, writeFileSafely } from "../../output/file.ts";
import { isStandardOutput } from "../../output/standard-output.ts";
import { checkRuleOptions } from "../../rules/options.ts";
import { defineCommand } from "../command.ts";
import { layoutFlags, preparationFlags } from "../flags/input.ts";
import { engineFlags, itemsetFlags, thresholdFlags } from "../flags/mining.ts";
import { ruleFlags } from "../flags/rules.ts";
import { openInput, wantsSpark } from "../open.ts";

const { measures: _, ...pageRuleFlags } = ruleFlags;

export default defineCommand({
  operands: "FILE...",
  groups: {
    Page: {
      output: { type: "text", alias: "o", describe: "The HTML file to write" },
      title: { type: "text", describe: "Its heading" },
      limit: { type: "number", describe: "The most rules it holds, by lift (100,000)" },
    },
    "Threshold (with none, the run chooses)": thresholdFlags,
    Rules: pageRuleFlags,
    Itemsets: itemsetFlags,
    "Layout (detected unless given)": layoutFlags,
    Preparation: preparationFlags,
    Engine: engineFlags,
  },
  examples: [
    "report examples/shop.csv -o report.html",
    "report examples/shop.csv --min-support 1% --min-confidence 0.3 -o report.html",
  ],

  async run(values, context) {
    const { output = "-", catalog, stopwords } = values;
    checkMineOptions(values, wantsSpark(values));
    checkRuleOptions(values);
    checkDestination(output);
    checkNotInput(output, [...context.operands, catalog]);
    const { source, engine } = await openInput(values, context);

    const named = { ...values, catalog: catalog && basename(catalog), stopwords: stopwords && basename(stopwords) };
    const prepared = asFlags(named, Object.keys(preparationFlags));
    const notes = prepared ? [`Prepared with ${prepared}`] : [];
    if (context.operands.some(isClusterLocation)) {
      const files = context.operands.map((file) => basename(file)).join(", ");
      notes.unshift(`${files}, read by Spark ${asFlags(values, Object.keys(layoutFlags))}`);
    }
    await writeFileSafely(output, await createReport(source, { ...values, ...context, engine, notes }), context);
    if (!isStandardOutput(output)) context.say(`Wrote ${output}. Open it in a browser.`);
    return 0;
  },
});

function checkDestination(output: string): void {
  if (isStandardOutput(output)) {
    if (process.stdout.isTTY) throw new InputError("The report is a web page. Say where to save it: -o report.html");
    return;
  }
  if (isClusterLocation(output)) throw new InputError("The report is saved here, not by Spark. Give -o report.html.");
  checkWritable(output);
  if (!/\.html?$/i.test(output) && !isStream(output)) {
    throw new InputError(`The report is a web page, so end the name ${output} in .html.`);
  }
}
