import { checkWhole, refuseGiven } from "../../core/checks.ts";
import type { Control } from "../../core/control.ts";
import { InputError } from "../../core/errors.ts";
import { DEFAULT_SEED } from "../../core/hash.ts";
import { paced } from "../../core/pace.ts";
import { cast } from "./cast.ts";
import { type QuestModel, quest } from "./quest.ts";
import { reviews } from "./reviews.ts";

export const DEFAULT_ROWS = { quest: 100_000, reviews: 20_000, cast: 100_000 };
export type Shape = keyof typeof DEFAULT_ROWS;

export interface GenerateOptions extends Partial<QuestModel>, Control {
  /** Not counting the header. */
  rows?: number;
  seed?: number;
}

/** The bytes of a synthetic file, in flat memory. The same options give the same bytes. */
export function generate(shape: Shape, options: GenerateOptions = {}): AsyncIterable<Uint8Array> {
  if (!Object.hasOwn(DEFAULT_ROWS, shape)) {
    throw new InputError(`There is no shape "${shape}". Choose quest, reviews or cast.`);
  }
  const rows = checkWhole("rows", options.rows ?? DEFAULT_ROWS[shape], 1);
  const seed = checkWhole("seed", options.seed ?? DEFAULT_SEED, 0);
  if (shape === "quest") return paced(quest(rows, seed, questModel(options)), options.signal);
  refuseGiven(options, ["items", "patterns", "basketSize", "patternSize"], `applies to quest, not to ${shape}.`);
  return paced({ reviews, cast }[shape](rows, seed), options.signal);
}

function questModel({ items = 1000, patterns = 2000, basketSize = 10, patternSize = 4 }: GenerateOptions): QuestModel {
  return {
    items: checkWhole("items", items, 1, 10_000_000),
    patterns: checkWhole("patterns", patterns, 1, 1_000_000),
    basketSize: checkWhole("basketSize", basketSize, 1, 500),
    patternSize: checkWhole("patternSize", patternSize, 1, 100),
  };
}
