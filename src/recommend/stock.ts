import type { Vocabulary } from "../core/itemsets.ts";
import { cleanName, normalizeTitle } from "../core/names.ts";
import type { ItemFacts } from "../core/source.ts";

/** The items that matter to a recommender: those of the rules, under their ids there, then any others. */
export class Stock {
  readonly keys: string[] = [];
  readonly names: string[] = [];
  readonly #facts: ItemFacts;
  readonly #byKey = new Map<string, number>();
  /** By shown name and by label. */
  readonly #byName = new Map<string, number[]>();
  readonly #works: number[] = [];
  readonly #workByTitle = new Map<string, number>();

  constructor({ keys, names }: Vocabulary, others: readonly string[], facts: ItemFacts) {
    this.#facts = facts;
    for (const [item, key] of keys.entries()) this.#add(key, names[item] === key ? undefined : names[item]);
    for (const key of others) this.#add(key);
    // An edition that no rule mentions still keeps its siblings from a basket that holds it.
    for (const [key, label] of facts.labels ?? []) if (this.#workByTitle.has(normalizeTitle(label))) this.#add(key);
  }

  /** By item: the first item whose label is the same after normalising. */
  works(): Int32Array {
    return Int32Array.from(this.#works);
  }

  /** -1 for a key that is not there. */
  withKey(key: string): number {
    return this.#byKey.get(key) ?? -1;
  }

  /** The item with that key, or else all that are shown or labelled so. */
  called(name: string): readonly number[] {
    const exact = this.#byKey.get(name);
    if (exact !== undefined) return [exact];
    const clean = cleanName(name);
    const item = this.#byKey.get(this.#facts.normalized ? normalizeTitle(clean) : clean);
    return item === undefined ? (this.#byName.get(clean) ?? []) : [item];
  }

  #add(key: string, shown?: string): void {
    if (this.#byKey.has(key)) return;
    const item = this.keys.length;
    const label = this.#facts.labels?.get(key);
    this.#byKey.set(key, item);
    this.keys.push(key);
    this.names.push(shown ?? label ?? key);
    for (const name of new Set([shown, label])) {
      if (name !== undefined) this.#byName.set(name, [...(this.#byName.get(name) ?? []), item]);
    }
    const title = normalizeTitle(label ?? "");
    if (title !== "" && !this.#workByTitle.has(title)) this.#workByTitle.set(title, item);
    this.#works.push(this.#workByTitle.get(title) ?? item);
  }
}
