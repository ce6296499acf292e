import { CobasketError, InputError } from "../core/errors.ts";
import { formatCount } from "../core/wording.ts";

/** An input without a single row. */
export class EmptyInput extends InputError {}

/** A library's failure to read a file, as a message for the user. */
export function damaged(name: string, format: string, error: unknown): Error {
  if (error instanceof CobasketError) return error;
  const cause = (error instanceof Error ? error.message : String(error)).split("\n")[0].slice(0, 120);
  return new InputError(
    `${name} cannot be read as ${format}: ${cause}\nIt may be damaged or cut short. Save or download it again.`,
  );
}

/** A fault at one place of a file. */
export function faultAt(
  { name, unit = "line" }: { name: string; unit?: string },
  line: number,
  problem: string,
): InputError {
  return new InputError(`${name}, ${unit} ${formatCount(line)}: ${problem}`);
}
