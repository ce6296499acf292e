/** A JSON array, or a Python list, tuple or set, or a PostgreSQL array. "(500) Days, Up (2009)" is none. */
export const LIST_LITERAL = /^(?:\[.*\]|\{.*\}|(?:frozen)?set\(.*\)|\(\s*(?:["'].*|[\d\s,]*)\))$/s;

const QUOTED = String.raw`u?"((?:[^"\\]|\\.)*)"|u?'((?:[^'\\]|\\.)*)'`;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

/**
 * The items of a trimmed cell, not yet trimmed themselves. A literal is parsed, and anything else is cut at each
 * separator. Undefined for a literal that is broken or holds further lists.
 */
export function splitList(cell: string, separator: string): string[] | undefined {
  if (!LIST_LITERAL.test(cell) || /^\[[^"'[\]]*\].*[^\]]\]$/s.test(cell)) return cell.split(separator);
  const inside = cell.replace(/^(?:frozen)?set\((.*)\)$/s, "$1").slice(1, -1);
  // NumPy prints arrays without commas.
  if (/^[\d\s]*$/.test(inside)) return inside.split(/\s+/);
  const bare = inside.includes(",") ? "," : separator;
  if (!/["'[\]{}]/.test(inside)) return inside.split(bare).filter(isValue);
  return parseElements(inside);
}

const ELEMENT = new RegExp(String.raw`\s*(?:(?:${QUOTED})\s*,?|([^,"'[\]{}][^,[\]{}]*)?(?:,|$))`, "sy");

function parseElements(inside: string): string[] | undefined {
  const items: string[] = [];
  ELEMENT.lastIndex = 0;
  while (ELEMENT.lastIndex < inside.length) {
    const match = ELEMENT.exec(inside);
    if (!match) return undefined;
    const quoted = match[1] ?? match[2];
    if (quoted !== undefined) items.push(quoted.replace(/\\(u[\da-f]{4}|x[\da-f]{2}|.)/gis, unescaped));
    else if (/^\s*(?::|["'])/.test(match[3] ?? "")) return undefined;
    else if (isValue(match[3] ?? "")) items.push(match[3] ?? "");
  }
  return items;
}

function isValue(bare: string): boolean {
  return !/^\s*(?:null|NULL|None|nan|NaN)\s*$/.test(bare);
}

function unescaped(_: string, code: string): string {
  return code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code);
}
