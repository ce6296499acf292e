import type { Control } from "../../core/control.ts";
import type { Rows } from "../../core/rows.ts";
import type { BasketSource } from "../../core/source.ts";
import type { SparkEngine } from "../../engines/spark/engine.ts";
import type { ReadOptions } from "../../input/options.ts";
import type { PageSection } from "../../output/plot-page.ts";
import type { GenerateOptions, Shape } from "../generate/generate.ts";
import { tableOf } from "../table.ts";
import type { TimingOptions } from "../timing.ts";
import type { ValueList } from "../values.ts";

/** What a user can set in one study or another. */
export interface Settings extends Omit<TimingOptions, keyof Control> {
  minSupport?: number | string;
  minCount?: number;
  minConfidence?: number | string;
  maxSize?: number;
  supports?: ValueList;
  sizes?: ValueList;
  counts?: ValueList;
  partitions?: ValueList;
}

export const SETTINGS = [
  "minSupport",
  "minCount",
  "minConfidence",
  "maxSize",
  "supports",
  "sizes",
  "counts",
  "partitions",
  "repeat",
  "timeout",
] as const satisfies (keyof Settings)[];

/** A file that a study was published on. */
export interface Original {
  name: string;
  /** How its first line starts. */
  header: string;
  /** Its exact size, where that is known. Otherwise it must have the name, and a size in this range. */
  bytes: number | { least: number; most: number };
  /** How it is read, and any other file with its header. */
  layout: ReadOptions;
}

export interface Study {
  name: string;
  summary: string;
  credit: string;
  originals: readonly Original[];
  /** Where to get them. */
  origin: string;
  /** What stands in when no file is given, and the support for it where the published one would show little. */
  generated: { shape: Shape; layout?: ReadOptions; minSupport?: number } & GenerateOptions;
  takes: readonly (keyof Settings)[];
  run(setting: Setting): Promise<Findings>;
}

/** What a study has to work with. */
export interface Setting {
  given: Settings & ReadOptions;
  isOriginal: boolean;
  /** Goes into every call of the library. */
  on: Control & { engine?: SparkEngine; threads?: number };
  /** Reads the input. The user's flags override `defaults`, and `overrides` override them. */
  read(defaults?: ReadOptions, overrides?: ReadOptions): Promise<BasketSource>;
}

export interface Findings {
  /** The values that were used, defaults included. */
  parameters: Record<string, unknown>;
  sections: Section[];
}

export interface Section extends PageSection {
  /** The name of its saved files. */
  name: string;
  table: Rows;
  /** How many rows are printed and put on the page. The saved files hold all. */
  shown?: number;
}

export interface StudyResult {
  title: string;
  /** What it ran on, and whether the published figures apply. */
  notes: string[];
  sections: Section[];
  /** What it takes to run the study again. */
  record: { versions: { cobasket: string; node: string; spark?: string }; [field: string]: unknown };
}

export type Figure = [name: string, ours: number | string | undefined, published: number | string];

export function publishedSection(figures: readonly Figure[], text?: string): Section {
  const records = figures.map(([figure, ours, published]) => ({
    figure,
    ours: `${ours ?? "none"}`,
    published: `${published}`,
  }));
  const table = tableOf({ figure: "text", ours: "text", published: "text" }, records);
  return { name: "published", heading: "Beside the published figures", text, table };
}

export function first<Value>(count: number, values: Iterable<Value>): Value[] {
  const kept: Value[] = [];
  for (const value of values) if (kept.push(value) === count) break;
  return kept;
}
