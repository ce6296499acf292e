import type { Control } from "./control.ts";
import type { Engine } from "./engine.ts";
import type { BasketSource } from "./source.ts";

export const KINDS = ["all", "closed", "maximal", "generators"] as const;
export type Kind = (typeof KINDS)[number];

/** Set i holds `items[offsets[i]..offsets[i + 1])`, in ascending order. */
export interface SetList {
  length: number;
  offsets: Int32Array;
  items: Int32Array;
}

export interface ItemsetTable extends SetList {
  counts: Int32Array;
}

/** The frequent items of a result. They are numbered in the order of `names`, so comparing ids compares names. */
export interface Vocabulary {
  /** As shown: the label where there is one, with the key in brackets where two items share it. */
  names: readonly string[];
  /** As in the data. */
  keys: readonly string[];
  counts: Int32Array;
}

/** A result, with what rules need to know of how it came about. */
export interface Mined {
  source: BasketSource;
  engine: Engine;
  baskets: number;
  minCount: number;
  maxSize: number | undefined;
  vocabulary: Vocabulary;
  /** In no particular order. */
  table: ItemsetTable;
  /** False when a kind, a least size or `include` may have left subsets of these sets out. */
  holdsAllSubsets: boolean;
  /** Counts any distinct sets of the vocabulary's items in the baskets. */
  count(sets: SetList, control: Control): Promise<Int32Array>;
}
