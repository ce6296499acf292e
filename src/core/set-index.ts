import { hashRange } from "./hash.ts";
import { IntList } from "./int-list.ts";
import type { SetList } from "./itemsets.ts";

/** Numbers distinct sequences of integers from 0, in the order in which they are added. */
export class SetIndex {
  size = 0;
  readonly #offsets = new IntList();
  readonly #items = new IntList();
  /** Pairs of hash and id + 1, so that a miss seldom has to look at the items. */
  #slots = new Int32Array(512);

  constructor() {
    this.#offsets.push(0);
  }

  /** The id of `values[start..end)`, or -1. */
  find(values: Int32Array, start: number, end: number): number {
    return this.#slots[this.#slotOf(hashRange(values, start, end), values, start, end) + 1] - 1;
  }

  /** The id of `values[start..end)`, which is `size - 1` afterwards if it was new. */
  add(values: Int32Array, start: number, end: number): number {
    const hash = hashRange(values, start, end);
    const slot = this.#slotOf(hash, values, start, end);
    if (this.#slots[slot + 1] !== 0) return this.#slots[slot + 1] - 1;
    this.#items.append(values, start, end);
    this.#offsets.push(this.#items.length);
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = ++this.size;
    if (this.size * 4 > this.#slots.length) this.#grow();
    return this.size - 1;
  }

  /** The sequences by id, valid until the next `add`. */
  sets(): SetList {
    return { length: this.size, offsets: this.#offsets.view(), items: this.#items.view() };
  }

  #slotOf(hash: number, values: Int32Array, start: number, end: number): number {
    const slots = this.#slots;
    const offsets = this.#offsets.data;
    const items = this.#items.data;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const id = slots[slot + 1] - 1;
      if (id < 0) return slot;
      if (slots[slot] !== hash || offsets[id + 1] - offsets[id] !== end - start) continue;
      let i = start;
      for (let at = offsets[id]; i < end && items[at] === values[i]; at++) i++;
      if (i === end) return slot;
    }
  }

  #grow(): void {
    const old = this.#slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 1;
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === 0) continue;
      let slot = (old[i] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[i];
      slots[slot + 1] = old[i + 1];
    }
    this.#slots = slots;
  }
}
