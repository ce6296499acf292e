import { isClusterLocation } from "../cluster/location.ts";
import { InputError } from "../core/errors.ts";
import type { Rows } from "../core/rows.ts";
import type { SparkEngine } from "../engines/spark/engine.ts";
import { limitRows } from "../output/batches.ts";
import { refuseFimi } from "../output/dialects.ts";
import { checkNotInput } from "../output/file.ts";
import { checkLimit, chooseFormat, type Format, type OutputOptions } from "../output/formats.ts";
import { writeRows } from "../output/write.ts";
import type { Context } from "./command.ts";

interface OutputValues extends OutputOptions {
  overwrite?: boolean;
  spark?: boolean;
  remote?: string;
  catalog?: string;
}

/**
 * Refuses bad output flags before the work starts, and gives the format that they mean.
 * A command whose result is neither itemsets nor rules passes `fimi: false`.
 */
export function checkOutput(values: OutputValues, { fimi = true } = {}): Format {
  const { output, format = "parquet" } = values;
  if (output !== undefined && isClusterLocation(output)) {
    checkLimit(values.limit);
    if (!values.spark && !values.remote)
      throw new InputError("Only Spark can write to a URL. Add --spark or --remote.");
    if (format !== "parquet") throw new InputError(`Spark writes Parquet to a URL. Leave out --format ${format}.`);
    return format;
  }
  if (values.overwrite) {
    throw new InputError("--overwrite applies only when -o is a URL that Spark writes to. A file is always replaced.");
  }
  const chosen = chooseFormat(values);
  return chosen === "fimi" && !fimi ? refuseFimi() : chosen;
}

/** Writes a result where the output flags say. `footer` is a line under the table, and in no other format. */
export async function printRows(
  rows: Rows,
  values: OutputValues & { footer?: string },
  context: Context,
  engine?: SparkEngine,
): Promise<void> {
  const { format, output, limit, overwrite, footer } = values;
  const { signal, onProgress } = context;
  if (output !== undefined && isClusterLocation(output)) {
    if (!engine) throw new InputError("This result cannot be written to a URL. Give -o a file.");
    const { writeInCluster } = await import("../cluster/write.ts");
    await writeInCluster(engine, limitRows(rows, limit), output, {
      overwrite,
      inputs: context.operands,
      signal,
      onProgress,
    });
    return;
  }
  checkNotInput(output, [...context.operands, values.catalog]);
  await writeRows(rows, { format, output, limit, footer, signal });
}
