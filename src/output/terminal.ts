// Besides the control codes: the line separators, and the marks that reverse the direction of what follows them.
const CONTROLS = /[^ -~\u00a0-\u2027\u202f-\u2065\u206a-\uffff]/g;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** A character as JSON escapes it. */
export function escapeCharacter(character: string): string {
  return SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Text that is safe on a terminal and stays on one line: control characters are written as escapes. */
export function printable(text: string): string {
  return text.replace(CONTROLS, escapeCharacter);
}

/** A JSON string that is safe on a terminal. JSON.stringify alone leaves some control characters raw. */
export function jsonString(text: string): string {
  return printable(JSON.stringify(text));
}

/** A name as it is, or as a JSON string if it holds a control character or matches `ambiguous`. */
export function quoteIf(ambiguous: RegExp, name: string): string {
  return ambiguous.test(name) || name.search(CONTROLS) >= 0 ? jsonString(name) : name;
}
