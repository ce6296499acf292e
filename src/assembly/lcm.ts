/* LCM: each item's branch is the rows that hold it, reduced to the more frequent items that are still frequent there. */
import { choose, clearBranch, openBranch, reportKept } from "./branch";
import { Database, END, newDatabase } from "./database";
import { startAt, walk } from "./level";
import { MACHINE_ITEMS, runMachine } from "./machine";
import { MASK_ITEMS } from "./masks";
import { openMaximal } from "./maximal";
import { openProjection, project, reduce } from "./projection";
import { sink } from "./sink";

export function startLcm(root: Database): void {
  root.deliver();
  openBranch(root.itemCount);
  openProjection(root);
  openMaximal();
  startAt(root, root.itemCount);
}

export function resumeLcm(minCount: i32, enough: i32): bool {
  return walk<Database>(minCount, enough, newDatabase, enter);
}

function enter(parent: Database, item: i32, child: Database): bool {
  // Prefix-preserving closure has to look at the later items too.
  const goesOn = choose(item, project(parent, item, sink.closed ? END : item), parent.names.data);
  if (goesOn) reduce(parent, child);
  clearBranch();
  if (!goesOn) return false;
  // The machine sees only masks, so it cannot test closedness where there are tails.
  child.next = sink.closed && child.itemCount > MASK_ITEMS ? 0 : min(child.candidates, MACHINE_ITEMS);
  if (child.next > 0) runMachine(child, child.next);
  child.deliver();
  return child.next < child.candidates;
}

/** Counts all pairs directly, one row of the triangular matrix at a time. For 100,000 items, all would take 20 GB. */
export function resumePairs(minCount: i32, enough: i32): bool {
  return walk<Database>(minCount, enough, newDatabase, countPartners);
}

function countPartners(root: Database, item: i32, _: Database): bool {
  project(root, item, item);
  sink.add(item);
  reportKept(root.names.data);
  clearBranch();
  return false;
}
