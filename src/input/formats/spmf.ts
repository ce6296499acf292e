import type { ValueRows } from "./cells.ts";
import { linesOf } from "./lines.ts";
import { type DecodedText, type Table, tableOfValues } from "./table.ts";

/** SPMF's text format. A line is one basket, also where -1 divides it into a sequence. */
export async function openSpmf(text: DecodedText): Promise<Table> {
  const names = new Map<string, string>();
  async function* values(): AsyncGenerator<ValueRows> {
    for await (const { lines, first } of linesOf(text)) {
      const found = { rows: [] as string[][], lines: [] as number[] };
      for (const [i, line] of lines.entries()) {
        const naming = /^@ITEM=(\d+)=(.*)$/.exec(line);
        if (naming) names.set(naming[1], naming[2]);
        if (/^(?:[@#%]|$)/.test(line)) continue;
        // Utilities follow a colon, and times are in angle brackets.
        const ids = line
          .split(":", 1)[0]
          .split(/\s+/)
          .filter((id) => !/^(?:-[12]|<\d+>)$/.test(id));
        found.rows.push(ids.map((id) => names.get(id) ?? id));
        found.lines.push(first + i);
      }
      yield found;
    }
  }
  return tableOfValues(
    { name: text.name, format: "SPMF", unit: "line", columns: [], layout: "lines" },
    values(),
    text.settings,
  );
}
