import { cleanName } from "../../core/names.ts";
import { counted } from "../../core/wording.ts";
import type { Cells } from "../formats/cells.ts";
import { AMBIGUOUS_NUMBER, parseNumber, plainNumber } from "../numbers.ts";
import { type Condition, passesText, satisfies } from "../where.ts";

/** Reads a column's numbers, and keeps note of the cells that give pause. */
export class NumberReader {
  #strays = 0;
  #stray = "";
  #ambiguous = "";

  /** NaN for a cell that is no number. */
  read(cells: Cells, at: number): number {
    const { data } = cells.bounds;
    const plain = plainNumber(cells.bytes, data[at], data[at + 1]);
    if (!Number.isNaN(plain) || data[at] === data[at + 1]) return plain;
    const text = cells.text(at);
    const number = parseNumber(text);
    if (Number.isNaN(number) && this.#strays++ === 0) this.#stray = text.slice(0, 40);
    if (this.#ambiguous === "" && AMBIGUOUS_NUMBER.test(text)) this.#ambiguous = text;
    return number;
  }

  warnings(column: string): string[] {
    const strays = `"${column}" holds no number in ${counted(this.#strays, "row")}, such as "${this.#stray}".`;
    const ambiguous = `"${this.#ambiguous}" under "${column}" was read with a decimal comma, as ${parseNumber(this.#ambiguous)}.`;
    return [...(this.#strays > 0 ? [strays] : []), ...(this.#ambiguous ? [ambiguous] : [])];
  }
}

/** One `--where` on one column. */
export class RowFilter {
  readonly column: number;
  readonly #condition: Condition;
  readonly #numbers = new NumberReader();

  constructor(condition: Condition, column: number) {
    this.#condition = condition;
    this.column = column;
  }

  passes(cells: Cells, first: number): boolean {
    const at = first + 2 * this.column;
    const { operator, number } = this.#condition;
    if (number !== undefined) return satisfies(operator, this.#numbers.read(cells, at) - number);
    return passesText(this.#condition, cleanName(cells.text(at)));
  }

  warnings(): string[] {
    const { operator, column } = this.#condition;
    return operator === "=" || operator === "!=" ? [] : this.#numbers.warnings(column);
  }
}
