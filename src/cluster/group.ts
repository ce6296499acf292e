import { call, col } from "../connect/column.ts";
import type { DataFrame } from "../connect/dataframe.ts";
import type { Session } from "../connect/session.ts";
import { shareOf } from "../input/options.ts";
import { KEY_JOINER, sampleOf } from "../input/sample.ts";
import { type Tally, total } from "./audit.ts";
import { isSampled } from "./filters.ts";
import type { PlannedRows } from "./rows.ts";
import { SPLIT } from "./scan.ts";
import { sum } from "./sql.ts";

/** One input, after its rows were counted. */
export interface Audited {
  rows: PlannedRows;
  tallies: readonly Tally[];
}

/** How much text one task should turn into baskets. */
const TASK_BYTES = 64 << 20;
/** `monotonically_increasing_id` counts a partition's rows in its low 33 bits. */
const ROWS_PER_PARTITION = 2 ** 33;

/** The sampled baskets of all inputs, as `id STRING, items ARRAY<STRING>`. */
export function basketsOf(session: Session, inputs: readonly Audited[], stopWords: ReadonlySet<string>): DataFrame {
  const { plan, options } = inputs[0].rows;
  const sample = sampleOf(shareOf(options, "sample"), options.seed);
  const isKeyed = plan.basket.length > 0;
  let before = 0;
  const [first, ...others] = inputs.map(({ rows, tallies }) => {
    const kept = tallies.filter(({ fate }) => fate === "kept");
    // The test of `row` keeps Spark from moving the filter below the parsing, which would then run for each cell.
    const isKept = col("fate").eq("kept").and(col("row").gte(0));
    let frame = rows.select([rows.key.as("id"), rows.content], true).filter(isKept);
    if (!isKeyed) frame = numbered(session, frame, kept, before);
    before += total(kept);
    frame = frame.select("id", "content");
    if (sample) frame = frame.filter(isSampled(col("id"), sample));
    if (plan.kind === "long") return frame;
    // A gzip file, or one with quoted line breaks, is read by a single task. The rest of the work need not be.
    const tasks = Math.ceil(total(kept, ({ bytes }) => bytes) / TASK_BYTES);
    if (tasks > 4 * new Set(kept.map(({ part }) => part)).size) frame = frame.repartition(tasks, "id");
    return frame.select("id", rows.items(stopWords).as("items"));
  });
  const all = first.union(...others);
  if (!isKeyed) return all;
  const items =
    plan.kind === "long"
      ? call("collect_set", col("content"))
      : call("array_distinct", call("flatten", call("collect_list", col("items"))));
  return all
    .groupBy("id")
    .agg(items.as("items"))
    .select(call("replace", col("id"), KEY_JOINER, "|").as("id"), "items");
}

/** Gives each row its number in the input as its `id`, from the sizes of the splits and with no shuffle. */
function numbered(session: Session, frame: DataFrame, splits: readonly Tally[], before: number): DataFrame {
  const placeInPartition = new Map<Tally, number>();
  const filled = new Map<number, number>();
  for (const split of splits.toSorted((a, b) => a.firstRow - b.firstRow)) {
    placeInPartition.set(split, filled.get(split.part) ?? 0);
    filled.set(split.part, (filled.get(split.part) ?? 0) + split.rows);
  }
  let next = before + 1;
  const shifts = splits.map((split) => {
    const shift = next - (placeInPartition.get(split) ?? 0);
    next += split.rows;
    return { file: split.file, start: split.start, part: split.part, shift };
  });
  const schema = "array<struct<file:string,start:bigint,part:int,shift:bigint>>";
  const table = session.range(1, 1).select(call("inline", call("from_json", JSON.stringify(shifts), schema)));
  const changed = call("raise_error", "The input changed while Spark was reading it. Run again.");
  const shift = call("coalesce", col("shift"), changed);
  const place = call("pmod", call("monotonically_increasing_id"), ROWS_PER_PARTITION);
  return frame
    .select(...SPLIT, "content", place.as("place"))
    .join(table.hint("broadcast"), SPLIT, "left")
    .select(sum(shift, col("place")).cast("string").as("id"), "content");
}
