import * as Plot from "@observablehq/plot";
import { formatCount } from "../core/wording.ts";

interface Axis {
  label: string;
  isLog: boolean | undefined;
  /** What the axis has to span. */
  values: readonly number[];
  /** About how many ticks there is room for, or the ticks themselves. */
  ticks: number | number[];
  format?: (value: number) => string;
}

export function scaleType(isLog: boolean | undefined): Plot.ScaleOptions {
  return { type: isLog ? "log" : "linear" };
}

/** The labels and grid lines of an axis of numbers. */
export function axisMarks(side: "x" | "y", axis: Axis): Plot.Markish[] {
  const { label, isLog, format = formatNumber } = axis;
  const ticks = ticksOf(axis);
  const title = isLog ? `${label} (log scale)` : label;
  const labels = { ticks, text: format, label: title, labelArrow: "none", tickSize: 0, tickPadding: 8 } as const;
  return side === "x" ? [Plot.gridX({ ticks }), Plot.axisX(labels)] : [Plot.gridY({ ticks }), Plot.axisY(labels)];
}

export function formatNumber(value: number): string {
  return Math.abs(value) >= 100 ? formatCount(value) : String(Number(value.toPrecision(3)));
}

function ticksOf({ isLog, values, ticks }: Axis): number | number[] {
  if (typeof ticks !== "number") return ticks;
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (isLog) return logTicks(least, most, 1.6 * ticks);
  return most > 1 && values.every(Number.isInteger) ? Math.min(ticks, most) : ticks;
}

/** Round values in a range. A logarithmic axis would have a tick at every digit, which is too many to label. */
function logTicks(least: number, most: number, room: number): number[] {
  const first = Math.floor(Math.log10(least));
  const powers = Array.from({ length: Math.ceil(Math.log10(most)) - first + 1 }, (_, i) => first + i);
  const ticksAt = (digits: string): number[] =>
    powers
      .flatMap((power) => Array.from(digits, (digit) => Number(`${digit}e${power}`)))
      .filter((tick) => tick >= least && tick <= most);
  const ticks = ["125", "13"].map(ticksAt).find(({ length }) => length <= room) ?? ticksAt("1");
  return ticks.length > 1 ? ticks : [least, most];
}
