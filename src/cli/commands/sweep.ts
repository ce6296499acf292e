import { checkSweep, sweep, sweepPlots, sweepTable, VARIABLES } from "../../experiments/sweep.ts";
import { defineCommand } from "../command.ts";
import { raceGroups } from "../flags/race.ts";
import { runRace } from "../race.ts";

export default defineCommand({
  operands: "FILE...",
  groups: {
    Sweep: {
      vary: { type: "text", choices: VARIABLES, describe: "What to vary" },
      values: { type: "list", describe: "Such as 25%,50%,100% or 0.01,0.02 or 1..5" },
    },
    ...raceGroups,
  },
  examples: [
    "sweep examples/shop.csv --vary support --values 0.5%,1%,2% --algorithm apriori,son",
    "sweep examples/shop.csv --vary size --values 25%,50%,100% --min-support 1% -o sweep.html",
  ],
  async run(values, context) {
    checkSweep(values);
    return runRace(values, context, {
      title: `Sweep by ${values.vary}`,
      run: (source, where) => sweep(source, { ...values, ...where }),
      table: (trials) => sweepTable(values.vary, trials),
      plots: (trials) => sweepPlots(values.vary, trials),
    });
  },
});
