import { counted, formatCount } from "../../core/wording.ts";
import { evaluate, evaluationRows, verdictOf } from "../../library/evaluate.ts";
import { checkRecommendRequest } from "../../library/recommend.ts";
import { defineCommand } from "../command.ts";
import { layoutFlags, preparationFlags } from "../flags/input.ts";
import { engineFlags } from "../flags/mining.ts";
import { outputFlags } from "../flags/output.ts";
import { rankingFlags, recommendMiningFlags } from "../flags/rules.ts";
import { openInput, wantsSpark } from "../open.ts";
import { checkOutput, printRows } from "../print.ts";

export default defineCommand({
  operands: "FILE...",
  groups: {
    Evaluation: {
      testShare: { type: "text", describe: "Share of the baskets to test on (0.2)" },
      ...rankingFlags,
    },
    "Mining (the count is chosen unless given)": recommendMiningFlags,
    "Layout (detected unless given)": layoutFlags,
    Preparation: preparationFlags,
    Engine: engineFlags,
    Output: { ...outputFlags, limit: { type: "number", alias: "k", describe: "Length of the lists to judge (10)" } },
  },
  examples: ["evaluate examples/shop.csv", "evaluate examples/shop.csv -k 3 --rank lift --fill --seed 7"],
  async run(values, context) {
    const output = { ...values, limit: undefined };
    checkOutput(output, { fimi: false });
    checkRecommendRequest(values, wantsSpark(values));
    const { source, engine } = await openInput(values, context);
    const result = await evaluate(source, { ...values, ...context, engine });
    await printRows(evaluationRows(result), { ...output, footer: verdictOf(result) }, context, engine);
    context.say(
      `${counted(result.rules, "rule")} at count ${formatCount(result.minCount)} from ` +
        `${counted(result.trainingBaskets, "training basket")}, tried on ${counted(result.methods[0].trials, "test basket")}`,
    );
    return 0;
  },
});
