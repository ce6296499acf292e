import { NO_OFFER, type OfferIndex } from "./offer-index.ts";

/** Better than any offer, so none for that work is taken. */
const OWNED = -1;

/** Finds the best offers for one basket after another, walking only the branches that could still improve the list. */
export class Matcher {
  /** After `match`: the offers found, the best first. */
  readonly best: Int32Array;

  readonly #index: OfferIndex;
  readonly #inBasket: Uint8Array;
  /** By work: its offer in `best`, NO_OFFER or OWNED. */
  readonly #taken: Int32Array;
  /** Its first `#items` places hold the basket, without repeats. */
  readonly #basket: Int32Array;
  #items = 0;
  #limit = 0;
  #size = 0;
  /** What an offer has to beat. */
  #bar = NO_OFFER;

  constructor(index: OfferIndex) {
    this.#index = index;
    this.best = new Int32Array(index.workOfItem.length);
    this.#basket = new Int32Array(index.workOfItem.length);
    this.#inBasket = new Uint8Array(index.workOfItem.length);
    this.#taken = new Int32Array(index.workOfItem.length).fill(NO_OFFER);
  }

  /** The basket is `items[start..end)`, in any order. Returns how many offers it gets. */
  match(items: Int32Array, start: number, end: number, limit: number): number {
    const { workOfItem, workOfOffer } = this.#index;
    this.#items = 0;
    for (let at = start; at < end; at++) {
      if (this.#inBasket[items[at]]) continue;
      this.#basket[this.#items++] = items[at];
      this.#inBasket[items[at]] = 1;
      this.#taken[workOfItem[items[at]]] = OWNED;
    }
    this.#limit = Math.min(limit, this.best.length);
    this.#size = 0;
    this.#bar = NO_OFFER;
    this.#visit(0);

    for (let at = start; at < end; at++) {
      this.#inBasket[items[at]] = 0;
      this.#taken[workOfItem[items[at]]] = NO_OFFER;
    }
    for (let i = 0; i < this.#size; i++) this.#taken[workOfOffer[this.best[i]]] = NO_OFFER;
    return this.#size;
  }

  #visit(node: number): void {
    const { firstEdge, edgeItems, edgeNodes, firstOffer, offers, bestBelow } = this.#index;
    if (bestBelow[node] >= this.#bar) return;
    const first = firstEdge[node];
    const last = firstEdge[node + 1];
    // Go through the shorter of the two: the node's edges, or the basket with a search for each item.
    if (last - first <= 4 * this.#items) {
      for (let edge = first; edge < last; edge++) if (this.#inBasket[edgeItems[edge]]) this.#visit(edgeNodes[edge]);
    } else {
      for (let at = 0; at < this.#items; at++) {
        const edge = search(edgeItems, first, last, this.#basket[at]);
        if (edge >= 0) this.#visit(edgeNodes[edge]);
      }
    }
    for (let at = firstOffer[node]; at < firstOffer[node + 1] && offers[at] < this.#bar; at++) this.#take(offers[at]);
  }

  /** Puts the offer in the list, in place of a worse one for the same work or else of the last. */
  #take(offer: number): void {
    const { best } = this;
    const { workOfOffer } = this.#index;
    const rival = this.#taken[workOfOffer[offer]];
    if (rival < offer) return;
    let at: number;
    if (rival !== NO_OFFER) at = best.indexOf(rival);
    else if (this.#size < this.#limit) at = this.#size++;
    else {
      at = this.#size - 1;
      this.#taken[workOfOffer[best[at]]] = NO_OFFER;
    }
    for (; at > 0 && best[at - 1] > offer; at--) best[at] = best[at - 1];
    best[at] = offer;
    this.#taken[workOfOffer[offer]] = offer;
    if (this.#size === this.#limit) this.#bar = best[this.#size - 1];
  }
}

function search(sorted: Int32Array, start: number, end: number, wanted: number): number {
  for (let low = start, high = end; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] === wanted) return middle;
    if (sorted[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return -1;
}
