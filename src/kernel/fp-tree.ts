import { packArrays, unpackArrays } from "../core/packing.ts";
import { atLeast } from "./arrays.ts";

/** A node is four integers, at these offsets from its place. The root is at 0. */
export const ITEM = 0;
export const COUNT = 1;
export const PARENT = 2;
/** The next node of the same item, or 0. */
export const LINK = 3;
const NODE = 4;

/** A prefix tree of baskets, each in order of falling frequency. The buffers are reused. */
export class FpTree {
  nodes: Int32Array = new Int32Array(0);
  /** The header table: each item's first node. */
  heads: Int32Array = this.nodes;
  /** What each item is called at the top of the search. */
  names: Int32Array = this.nodes;
  itemCount = 0;
  #end = NODE;
  /** Finds a node by parent and item. Lists of siblings get long in sparse data. */
  #children: Int32Array = this.nodes;
  #shift = 0;

  /** Empties it, with room for so many nodes. */
  reset(items: number, nodes: number): void {
    this.nodes = atLeast(this.nodes, (nodes + 1) * NODE);
    this.heads = atLeast(this.heads, items).fill(0, 0, items);
    this.itemCount = items;
    this.#end = NODE;
    this.#shift = Math.clz32(nodes + (nodes >> 1) + 1);
    const slots = 2 ** (32 - this.#shift);
    this.#children = atLeast(this.#children, slots).fill(0, 0, slots);
  }

  /** Adds the ascending items `path[start..end)`. */
  insert(path: Int32Array, start: number, end: number, count: number): void {
    const { nodes, heads } = this;
    const children = this.#children;
    const shift = this.#shift;
    let parent = 0;
    for (let i = start; i < end; i++) {
      const item = path[i];
      let slot = Math.imul(Math.imul(item, 0x01000193) + parent, 0x9e3779b1) >>> shift;
      let node = children[slot];
      while (node !== 0 && (nodes[node + PARENT] !== parent || nodes[node + ITEM] !== item)) {
        slot = (slot + 1) & (-1 >>> shift);
        node = children[slot];
      }
      if (node === 0) {
        children[slot] = node = this.#end;
        this.#end += NODE;
        nodes[node + ITEM] = item;
        nodes[node + COUNT] = count;
        nodes[node + PARENT] = parent;
        nodes[node + LINK] = heads[item];
        heads[item] = node;
      } else nodes[node + COUNT] += count;
      parent = node;
    }
  }

  /** One block, which threads can share. */
  pack(): Int32Array {
    return packArrays([this.nodes.subarray(0, this.#end), this.heads]);
  }

  static unpack(block: Int32Array, names: Int32Array): FpTree {
    const tree = new FpTree();
    [tree.nodes, tree.heads] = unpackArrays(block);
    tree.names = names;
    tree.itemCount = names.length;
    return tree;
  }
}
