import { InputError } from "./errors.ts";
import { flagOf, formatCount } from "./wording.ts";

export function checkWhole(option: string, value: number, least: number, most = 2 ** 31 - 1): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${flagOf(option)} takes a whole number from ${least} to ${formatCount(most)}, not ${value}.`);
}

export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new InputError(`${flagOf(option)} cannot be "${value}". Choose from ${choices.join(", ")}.`);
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
