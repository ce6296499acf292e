import * as Plot from "@observablehq/plot";
import { counted } from "../core/wording.ts";
import type { PlotPoint, PlotSpec } from "../output/page/plot-spec.ts";
import { printable } from "../output/terminal.ts";
import { axisMarks, formatNumber, scaleType } from "./axes.ts";
import { caption, described, element, keepDrawn, shorten, textWidth } from "./dom.ts";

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

  const keys = series.flatMap((name) => {
    const swatch = element("i");
    swatch.style.background = colour({ series: name });
    return name === undefined ? [] : element("span", {}, swatch, printable(name));
  });
  const zeros = known.length - points.length;
  return [
    ...(keys.length > 0 ? [element("div", { className: "legend" }, ...keys)] : []),
    described(plot, `${spec.y} by ${spec.x}. ${points.slice(0, 30).map(chart.describe).join(". ")}`),
    ...(zeros > 0 ? [caption(`Not shown: ${counted(zeros, "value")} of zero, which a logarithmic axis lacks.`)] : []),
  ];
}

function lines({ x, y, logX, logY, points, width, colour, describe }: Chart): Element {
  const xs = [...new Set(points.map((point) => point.x))];
  const isNumeric = xs.every((value) => typeof value === "number");
  const ranges = points.filter(({ low, high }) => Number.isFinite(high) && Number.isFinite(low) && (!logY || low));
  const ys = [...points.map((point) => point.y), ...ranges.flatMap(({ low, high }) => [low, high] as number[])];
  const xTicks = isNumeric && xs.length * 70 < width && isSpread(xs, logX) ? xs : width / 110;
  return Plot.plot({
    width,
    height: Math.min(340, Math.max(240, width * 0.6)),
    marginLeft: Math.max(44, textWidth(formatNumber(Math.max(...ys))) + 18),
    marginTop: 30,
    marginBottom: 42,
    x: isNumeric
      ? { ...scaleType(logX), inset: 14 }
      : { label: x, type: "point", domain: xs, tickFormat: (value) => shorten(labelOf(value), width / xs.length - 8) },
    y: { ...scaleType(logY), zero: !logY, nice: !logY, inset: logY ? 10 : 0 },
    color: { type: "identity" },
    marks: [
      isNumeric ? axisMarks("x", { label: x, isLog: logX, values: xs, ticks: xTicks }) : null,
      axisMarks("y", { label: y, isLog: logY, values: ys, ticks: 5 }),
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
    x: scaleType(logY),
    y: { axis: null, domain: [rows, 0] },
    color: { type: "identity" },
    marks: [
      axisMarks("x", { label: y, isLog: logY, values: [base, ...points.map(end)], ticks: (width - labelWidth) / 100 }),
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
