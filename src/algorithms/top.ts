import { Leaderboard } from "../kernel/leaderboard.ts";
import { choose, methods } from "./choose.ts";
import type { Plan } from "./plan.ts";
import { answer, canFindAny, narrow } from "./question.ts";

/** The same question at any threshold. */
export interface Question {
  highestCount: number;
  at(minCount: number): Promise<{ plan: Plan; required: Int32Array }>;
}

/** How far each round lowers the threshold. A search that raises it again cannot explode, so it may go far. */
const BOLD_STEP = 8;

/**
 * The count of the K-th most frequent itemset, or undefined if fewer than K reach `floor`. Rounds go from a high
 * threshold to lower ones, so the rare items, which are most items, are seldom loaded.
 */
export async function topCount(
  question: Question,
  top: number,
  floor: number,
  from = question.highestCount,
): Promise<number | undefined> {
  for (let minCount = Math.max(floor, from); ; ) {
    const { plan, required } = await question.at(minCount);
    const { algorithm } = await choose(plan, "auto");
    const canRaise = algorithm === "lcm" && plan.kind !== "generators";
    const board = new Leaderboard(top);
    if (2 ** plan.names.length > top) {
      if (canRaise) await raise(plan, required, top, board);
      else for await (const block of answer(plan, methods[algorithm], required)) board.addFamilies(block, plan);
    }
    board.settle();
    if (board.lastCount > 0) return board.lastCount;
    if (minCount <= floor) return undefined;
    minCount = Math.max(floor, canRaise ? Math.floor(minCount / BOLD_STEP) : await carefulStep(question, plan));
  }
}

/** Each task raises its own threshold as it finds better sets, and sends back its best counts. */
async function raise(plan: Plan, required: Int32Array, top: number, board: Leaderboard): Promise<void> {
  const { rest, alone } = required.length > 0 ? await narrow(plan, required) : { rest: plan, alone: false };
  if (alone && required.length >= plan.minSize && required.length <= plan.maxSize) board.add(rest.baskets, 1);
  if (!canFindAny(rest)) return;
  for await (const best of methods.lcm.mine(rest, { top })) {
    for (let at = 0; at < best.length; at += 2) board.add(best[at], best[at + 1]);
  }
}

/** Lets in about half as many items again, since each new item can double the result. */
async function carefulStep(question: Question, { minCount, names }: Plan): Promise<number> {
  const lowest = Math.floor(minCount * 0.6);
  const { counts } = (await question.at(Math.max(1, lowest))).plan;
  return Math.min(minCount - 1, counts[Math.ceil(names.length * 1.5) + 2] ?? lowest);
}
