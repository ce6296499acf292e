import { basename } from "node:path";
import { checkWhole } from "../core/checks.ts";
import { note, warn } from "../core/control.ts";
import { asFlags, counted, formatCount } from "../core/wording.ts";
import { flagsOf } from "../input/detect/layout.ts";
import { droppedOf, nameOfFiles, type Reading, readingOf } from "../input/reading.ts";
import { percent } from "../output/report/wording.ts";
import { DEFAULT_CONFIDENCE } from "../rules/options.ts";
import { type MineInput, sourceOf } from "./mine.ts";
import { prepareRules } from "./mine-rules.ts";
import type { MineRulesOptions } from "./rule-mining.ts";
import { findRules } from "./rules.ts";

const DEFAULT_RULES = 100_000;
/** Beyond this the page's data would be longer than a string can be. */
const MOST_RULES = 2_000_000;

/** The options that decide which rules there are, and so belong on the page. */
const SETTINGS = [
  "minSupport",
  "minCount",
  "top",
  "minConfidence",
  "minLift",
  "significant",
  "nonRedundant",
  "kind",
  "minSize",
  "maxSize",
  "maxAntecedent",
  "maxConsequent",
  "include",
  "exclude",
  "antecedent",
  "consequent",
] as const;

export interface ReportOptions extends Omit<MineRulesOptions, "sort" | "measures"> {
  title?: string;
  /** More lines for the page about the input. */
  notes?: readonly string[];
  /** The most rules that the page holds, those of highest lift. 100,000 unless given. */
  limit?: number;
}

/** Mines rules, and gives one self-contained HTML page that explores them. */
export async function createReport(input: MineInput, options: ReportOptions = {}): Promise<string> {
  const { title, notes = [], limit = DEFAULT_RULES, ...mining } = options;
  checkWhole("limit", limit, 1, MOST_RULES);
  const source = await sourceOf(input, options);
  const { itemsets, settled, chosen } = await prepareRules(source, mining);
  const rules = await findRules(itemsets.mined, { ...settled, sort: "lift" });
  const { baskets, minCount, bySize, mined } = itemsets;
  note(
    options,
    `${counted(rules.size, "rule")} from ${counted(itemsets.size, "itemset")}, at count ${formatCount(minCount)}.`,
  );

  const included = Math.min(limit, rules.size);
  const leftOut = `This report holds the ${formatCount(included)} of its ${counted(rules.size, "rule")} that have the highest lift. The other ${formatCount(rules.size - included)} are not searched, plotted or used to recommend.`;
  if (included < rules.size) warn(options, `${leftOut} --limit N holds more.`);
  if (rules.whyEmpty) note(options, rules.whyEmpty);

  const { reportPage } = await import("../output/report/page.ts");
  const flags = asFlags({ ...settled, minConfidence: settled.minConfidence ?? DEFAULT_CONFIDENCE }, SETTINGS);
  const reading = readingOf(source);
  // The page gets sent on, so it names no folders.
  const files = reading?.files.length ? nameOfFiles(reading.files.map((file) => basename(file))) : undefined;
  return reportPage({
    title: title ?? (files ? `What goes together in ${files}` : "What goes together"),
    notes: [...(reading ? describeReading(reading, files ?? "the data") : []), ...notes],
    settings: [
      `Every itemset and rule is found in at least ${counted(minCount, "basket")} (${percent(minCount / (baskets || 1))}).`,
      chosen ? `Chosen from the data: ${flags}` : flags,
    ],
    notice: included < rules.size ? leftOut : rules.whyEmpty,
    summary: await source.summary(options),
    mined,
    bySize,
    rules: rules.table,
    included,
  });
}

function describeReading(reading: Reading, files: string): string[] {
  const dropped = droppedOf(reading);
  return [
    `${counted(reading.rows, "row")} of ${files}, read as ${flagsOf(reading.options)}`,
    ...(dropped.length > 0 ? [`Dropped ${dropped.join(", ")}.`] : []),
    ...reading.warnings,
  ];
}
