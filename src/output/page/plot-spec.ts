export interface PlotPoint {
  x: number | string;
  y: number;
  /** The range around `y`. */
  low?: number;
  high?: number;
  series?: string;
}

/** A plot as data. The page draws it to fit the window. */
export interface PlotSpec {
  /** Bars lie on their side, so that long names can be read: `x` names them and `y` is their length. */
  kind: "line" | "bar";
  /** The labels of the axes. */
  x: string;
  y: string;
  logX?: boolean;
  logY?: boolean;
  points: readonly PlotPoint[];
}
