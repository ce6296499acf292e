import { call, col } from "../connect/column.ts";
import type { DataFrame } from "../connect/dataframe.ts";
import type { Session } from "../connect/session.ts";
import { inInputOrder, type Run, SPLIT } from "./scan.ts";
import { ALL, sum } from "./sql.ts";

/** `monotonically_increasing_id` counts a partition's rows in its low 33 bits. */
const ROWS_PER_PARTITION = 2 ** 33;

/**
 * Adds the column `name`, which numbers the rows in the order of the input from `before + 1`, as text.
 * The runs say how many of the rows each split has, so no shuffle is needed.
 */
export function numbered(
  session: Session,
  frame: DataFrame,
  runs: readonly Run[],
  before: number,
  name: string,
): DataFrame {
  const splits = new Map<string, Run & { shift: number }>();
  let next = before + 1;
  for (const { file, start, part, rows, firstRow } of inInputOrder(runs)) {
    const key = `${part} ${start} ${file}`;
    const split = splits.get(key) ?? { file, start, part, firstRow, rows: 0, shift: next };
    splits.set(key, split);
    split.rows += rows;
    next += rows;
  }
  // Spark packs small splits into one partition, in an order of its own.
  const filled = new Map<number, number>();
  for (const split of [...splits.values()].sort((a, b) => a.firstRow - b.firstRow)) {
    const earlier = filled.get(split.part) ?? 0;
    split.shift -= earlier;
    filled.set(split.part, earlier + split.rows);
  }
  const schema = "array<struct<file:string,start:bigint,part:int,shift:bigint>>";
  const shifts = session
    .range(1, 1)
    .select(call("inline", call("from_json", JSON.stringify([...splits.values()]), schema)))
    .toDF(...SPLIT, `${name}Shift`);
  const changed = call("raise_error", "The input changed while Spark was reading it. Run again.");
  const place = call("pmod", call("monotonically_increasing_id"), ROWS_PER_PARTITION);
  const number = sum(call("coalesce", col(`${name}Shift`), changed), col(`${name}Place`));
  return frame
    .select(ALL, place.as(`${name}Place`))
    .join(shifts.hint("broadcast"), SPLIT, "left")
    .select(ALL, number.cast("string").as(name));
}
