import * as Plot from "@observablehq/plot";
import { counted, formatCount } from "../core/wording.ts";
import type { PlotPoint, PlotSpec } from "../output/page/plot-spec.ts";
import { printable } from "../output/terminal.ts";
import { caption, element, keepDrawn, shorten, textWidth } from "./dom.ts";

const SERIES_COLOURS = 8;
const BAR_HEIGHT = 24;

/** What the marks of one plot share. */
interface Chart extends PlotSpec {
  width: number;
  series: (string | undefined)[];
  colour(point: PlotPoint): string;
  describe(point: PlotPoint): string;
}

/** Draws every figure that carries a PlotSpec. */
export function drawCharts(): void {
  for (const figure of document.querySelectorAll<HTMLElement>("figure[data-plot]")) {
    const spec: PlotSpec = JSON.parse(figure.dataset.plot as string);
    keepDrawn(figure, (width) => draw(spec, width));
  }
}

function draw(spec: PlotSpec, width: number): Node[] {
  const known = spec.points.filter(({ x, y }) => x !== null && Number.isFinite(y));
  const points = known.filter(({ x, y }) => (!spec.logY || y > 0) && !(spec.logX && typeof x === "number" && x <= 0));
  if (points.length === 0) return [caption(known.length > 0 ? "Every value is zero." : "There is nothing to plot.")];
  const series = [...new Set(spec.points.map((point) => point.series))];
  const colour = (point: Partial<PlotPoint>): string =>
    `var(--series-${series.indexOf(point.series) % SERIES_COLOURS})`;
  const chart: Chart = { ...spec, points, width, series, colour, describe: (point) => describe(point, spec) };
  const plot = spec.kind === "bar" ? bars(chart) : lines(chart);
  plot.setAttribute("role", "img");
  plot.setAttribute("aria-label", `${spec.y} by ${spec.x}. ${points.slice(0, 30).map(chart.describe).join(". ")}`);

  const keys = series.flatMap((name) => {
    const swatch = element("i");
    swatch.style.background = colour({ series: name });
    return name === undefined ? [] : element("span", {}, swatch, printable(name));
  });
  const zeros = known.length - points.length;
  return [
    ...(keys.length > 0 ? [element("div", { className: "legend" }, ...keys)] : []),
    plot,
    ...(zeros > 0 ? [caption(`Not shown: ${counted(zeros, "value")} of zero, which a logarithmic axis lacks.`)] : []),
  ];
}

function lines({ x, y, logX, logY, points, width, colour, describe }: Chart): Element {
  const xs = [...new Set(points.map((point) => point.x))];
  const isNumeric = xs.every((value) => typeof value === "number");
  const ranges = points.filter(({ low, high }) => Number.isFinite(high) && Number.isFinite(low) && (!logY || low));
  const fitsEveryTick = xs.length * 70 < width;
  return Plot.plot({
    width,
    height: Math.min(340, Math.max(240, width * 0.6)),
    marginLeft: 16 + textWidth(formatNumber(Math.max(...points.map((point) => point.y)))) + 16,
    marginTop: 30,
    marginBottom: 42,
    x: isNumeric
      ? { ...axis(x, logX), inset: 14, ticks: fitsEveryTick && isSpread(xs, logX) ? xs : width / 110 }
      : { label: x, type: "point", domain: xs, tickFormat: (value) => shorten(labelOf(value), width / xs.length - 8) },
    y: { ...axis(y, logY), grid: true, zero: !logY, nice: true, ticks: 5 },
    color: { type: "identity" },
    marks: [
      Plot.ruleX(ranges, { x: "x", y1: "low", y2: "high", stroke: colour, strokeWidth: 6, strokeOpacity: 0.3 }),
      Plot.line(points, { x: "x", y: "y", z: "series", stroke: colour, strokeWidth: 2, sort: isNumeric ? "x" : null }),
      Plot.dot(points, { x: "x", y: "y", fill: colour, r: 3.5, title: describe, tip: true }),
    ],
  });
}

/** Each bar has a row of its own, and the bars of one name are next to each other. */
function bars({ y, logY, points, width, series, colour, describe }: Chart): Element {
  const groups = [...new Set(points.map((point) => point.x))].map((x) => points.filter((point) => point.x === x));
  const gap = series.length > 1 && groups.length < points.length ? 0.5 : 0;
  let rows = -gap;
  const placed = groups.flatMap((group) => {
    const top = rows + gap;
    rows = top + group.length;
    return group.map((point, i) => ({ ...point, row: top + i + 0.5, middle: i === 0 ? (top + rows) / 2 : undefined }));
  });
  const labelWidth = Math.min(width * 0.42, Math.max(...points.map((point) => textWidth(labelOf(point.x)))));
  const end = (point: PlotPoint): number => Math.max(point.y, point.high ?? point.y);
  const base = logY ? 10 ** (Math.ceil(Math.log10(Math.min(...points.map((point) => point.low || point.y)))) - 1) : 0;
  const ranges = placed.filter(({ low, high }) => Number.isFinite(high) && (low ?? base) > base);
  return Plot.plot({
    width,
    height: rows * BAR_HEIGHT + 42,
    marginLeft: labelWidth + 10,
    marginRight: textWidth(formatNumber(Math.max(...points.map(end)))) + 14,
    marginTop: 0,
    marginBottom: 42,
    x: { ...axis(y, logY), grid: true, ticks: Math.max(2, (width - labelWidth) / 110) },
    y: { axis: null, domain: [rows, 0] },
    color: { type: "identity" },
    marks: [
      Plot.rect(placed, {
        x1: base,
        x2: "y",
        y1: ({ row }) => row - 0.36,
        y2: ({ row }) => row + 0.36,
        fill: colour,
        rx: 2,
        title: describe,
      }),
      Plot.ruleY(ranges, { y: "row", x1: "low", x2: "high", strokeWidth: 1.5 }),
      Plot.text(placed, { x: end, y: "row", text: (point) => formatNumber(point.y), textAnchor: "start", dx: 5 }),
      Plot.text(placed, {
        y: "middle",
        text: (point) => shorten(labelOf(point.x), labelWidth),
        title: describe,
        frameAnchor: "left",
        textAnchor: "end",
        dx: -8,
      }),
    ],
  });
}

function axis(label: string, isLog: boolean | undefined): Plot.ScaleOptions {
  // A logarithmic axis has a tick at every digit, which is too many to label.
  const logTick = (value: number): string => (/^[125]0*$|^0\.0*[125]$/.test(String(value)) ? formatNumber(value) : "");
  return {
    label: isLog ? `${label} (log scale)` : label,
    labelArrow: "none",
    type: isLog ? "log" : "linear",
    tickFormat: isLog ? logTick : formatNumber,
    tickSize: 0,
    tickPadding: 8,
  };
}

/** Whether a tick at each value leaves room for the labels. */
function isSpread(values: number[], isLog: boolean | undefined): boolean {
  const at = values.map((value) => (isLog ? Math.log(value) : value)).sort((a, b) => a - b);
  const least = (at[at.length - 1] - at[0]) / at.length / 2;
  return at.every((value, i) => i === 0 || value - at[i - 1] >= least);
}

function describe({ x, y, low, high, series }: PlotPoint, spec: PlotSpec): string {
  const range = typeof low === "number" && typeof high === "number" && low < high;
  const value = `${spec.y}: ${formatNumber(y)}${range ? ` (${formatNumber(low)} to ${formatNumber(high)})` : ""}`;
  return `${series === undefined ? "" : `${printable(series)}\n`}${spec.x}: ${labelOf(x)}\n${value}`;
}

function labelOf(x: string | number): string {
  return typeof x === "number" ? formatNumber(x) : printable(x);
}

function formatNumber(value: number): string {
  return Math.abs(value) >= 100 ? formatCount(value) : String(Number(value.toPrecision(3)));
}
