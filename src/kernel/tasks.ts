import type { Task } from "../core/engine.ts";
import { countCandidates, countSingles, requireItems, shrinkBaskets, sumSlices } from "./tasks/counting.ts";
import { countSurvivors, hashSubsets } from "./tasks/hashing.ts";
import { mineChunk, unite } from "./tasks/proposals.ts";
import { mineGroup, mineShared, routeToGroups } from "./tasks/split.ts";

export const kernelTasks: Task[] = [
  countCandidates,
  countSingles,
  countSurvivors,
  hashSubsets,
  mineChunk,
  mineGroup,
  mineShared,
  requireItems,
  routeToGroups,
  shrinkBaskets,
  sumSlices,
  unite,
];
