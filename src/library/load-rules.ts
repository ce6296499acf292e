import type { Control } from "../core/control.ts";
import { InputError } from "../core/errors.ts";
import { readRecords } from "../input/read-table.ts";
import { measuresOf, type RuleOptions } from "../rules/options.ts";
import { RuleLoader } from "../rules/saved.ts";
import { Rules } from "./rules.ts";

/** Reads rules that were saved as JSON Lines, JSON or Parquet, in the order of the file. */
export async function loadRules(path: string, options: Pick<RuleOptions, "measures"> & Control = {}): Promise<Rules> {
  const measures = measuresOf(options);
  const loader = new RuleLoader(path);
  try {
    for await (const record of readRecords(path, { signal: options.signal })) loader.add(record);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [cause] = error.message.split("\n");
    throw new InputError(`${cause}\nRules are saved with: cobasket rules FILE -o rules.jsonl (or rules.parquet)`);
  }
  const { table, facts } = loader.finish();
  return new Rules(table, facts, measures, table.length === 0 ? `${path} holds no rules.` : undefined);
}
