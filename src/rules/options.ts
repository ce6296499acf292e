import { checkChoice, checkWhole } from "../core/checks.ts";
import type { Control } from "../core/control.ts";
import { InputError } from "../core/errors.ts";
import { parseFraction } from "../core/fraction.ts";
import type { Digits } from "./exact.ts";
import { MEASURE_NAMES, type Measure, STANDARD_MEASURES } from "./measures.ts";
import type { RuleSort } from "./order.ts";

export const DEFAULT_CONFIDENCE = 0.5;
export const RULE_SORTS = [...MEASURE_NAMES, "count", "none"] as const;

/** Which rules are wanted. */
export interface RuleThresholds {
  /** From 0 to 1, or a percentage such as "60%". 0.5 unless given. */
  minConfidence?: number | string;
  minLift?: number | string;
  /** The most items on the left. */
  maxAntecedent?: number;
  /** The most items on the right. */
  maxConsequent?: number;
  /** The left side holds all of these. */
  antecedent?: string | readonly string[];
  /** The right side holds only these. */
  consequent?: string | readonly string[];
  /** Drops a rule when one with the same consequent and a smaller antecedent is at least as confident. */
  nonRedundant?: boolean;
  /** Keeps the rules that pass Fisher's test, so that the chance of even one false rule is at most this. */
  significant?: number | string;
}

export interface RuleOptions extends RuleThresholds, Control {
  /** Measures besides support, confidence, lift and interest: a list, names with commas between them, or "all". */
  measures?: string | readonly string[];
  /** The best first by this field, lift unless given. */
  sort?: RuleSort | "none";
  maxResults?: number;
}

/** Checks what can be checked before any data is seen. */
export function checkRuleOptions(options: RuleOptions): void {
  confidenceOf(options);
  liftOf(options);
  alphaOf(options);
  measuresOf(options);
  for (const name of ["maxAntecedent", "maxConsequent", "maxResults"] as const) {
    const value = options[name];
    if (value !== undefined && value !== Number.POSITIVE_INFINITY) checkWhole(name, value, 1, 2 ** 53);
  }
  const held = new Set(itemsOf(options.antecedent)).size;
  if (held > (options.maxAntecedent ?? held)) {
    throw new InputError(`--antecedent names ${held} items, but --max-antecedent allows ${options.maxAntecedent}.`);
  }
  checkChoice("sort", options.sort, RULE_SORTS);
}

export function itemsOf(items: string | readonly string[] = []): string[] {
  return [items].flat().map(String);
}

export function confidenceOf({ minConfidence = DEFAULT_CONFIDENCE }: RuleThresholds): Digits {
  const share = parseFraction(minConfidence);
  if (share && share.numerator <= share.denominator) return [String(share.numerator), String(share.denominator)];
  const example = Number(minConfidence) > 1 && Number(minConfidence) <= 100 ? `${minConfidence}%` : "60%";
  throw new InputError(`--min-confidence takes a share from 0 to 1, such as 0.6 or ${example}, not ${minConfidence}.`);
}

export function liftOf({ minLift = 0 }: RuleThresholds): Digits {
  const lift = parseFraction(minLift);
  if (lift) return [String(lift.numerator), String(lift.denominator)];
  throw new InputError(`--min-lift takes a number from 0 up, such as 1.2, not ${minLift}.`);
}

export function alphaOf({ significant }: RuleThresholds): number | undefined {
  if (significant === undefined) return undefined;
  const share = parseFraction(significant);
  const alpha = share ? Number(share.numerator) / Number(share.denominator) : Number.NaN;
  if (alpha > 0 && alpha < 1) return alpha;
  throw new InputError(`--significant takes a level above 0 and below 1, such as 0.05, not ${significant}.`);
}

/** The standard measures, those asked for, and the one that the rules are sorted by. */
export function measuresOf({ measures, sort }: RuleOptions): Measure[] {
  const names = itemsOf(measures).flatMap((list) => list.split(","));
  const asked = names.flatMap((name) => {
    const plain = name.trim().toLowerCase().replace("-", "");
    const found = MEASURE_NAMES.filter((measure) => plain === "all" || plain === measure.toLowerCase());
    if (found.length > 0) return found;
    throw new InputError(`There is no measure "${name}". --measures takes all, or any of ${MEASURE_NAMES.join(",")}.`);
  });
  return [...new Set([...STANDARD_MEASURES, ...asked, ...MEASURE_NAMES.filter((measure) => measure === sort)])];
}
