import { InputError } from "../core/errors.ts";
import { flagOf, formatCount } from "../core/wording.ts";

export function checkWhole(option: string, value: number | string, least: number, most = 2 ** 31 - 1): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${flagOf(option)} takes a whole number from ${least} to ${formatCount(most)}, not ${value}.`);
}

/** Refuses the first of these options that was given. The reason follows its flag. */
export function refuseGiven<Options extends object>(
  options: Options,
  names: readonly (keyof Options & string)[],
  reason: string,
): void {
  const given = names.find((name) => options[name] !== undefined);
  if (given) throw new InputError(`${flagOf(given)} ${reason}`);
}
