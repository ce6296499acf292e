import { stat } from "node:fs/promises";
import type { Control } from "../core/control.ts";
import { readRecords } from "../input/read-table.ts";
import { measuresOf, type RuleOptions } from "../rules/options.ts";
import { RuleLoader } from "../rules/saved.ts";
import { Rules } from "./rules.ts";

/** Reads rules that were saved as JSON Lines, JSON or Parquet, in the order of the file. */
export async function loadRules(path: string, options: Pick<RuleOptions, "measures"> & Control = {}): Promise<Rules> {
  const measures = measuresOf(options);
  const loader = new RuleLoader(path);
  if (!(await holdsNoRows(path))) for await (const record of readRecords(path, options)) loader.add(record);
  const { table, facts } = loader.finish();
  return new Rules(table, facts, measures, table.length === 0 ? `${path} holds no rules.` : undefined);
}

/** A run that found no rules leaves an empty JSON Lines file, which the reader would take for a mistake. */
async function holdsNoRows(path: string): Promise<boolean> {
  const file = await stat(path).catch(() => undefined);
  return /\.(jsonl|ndjson)$/i.test(path) && file?.isFile() === true && file.size === 0;
}
