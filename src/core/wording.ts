/** 12345 as "12,345". Done by hand because loading the locale tables slows every start. */
export function formatCount(count: number): string {
  if (count >= 1e21) return count.toExponential(2);
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 basket", "2,000 baskets". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}

/** An option's flag: "minCount" is "--min-count". */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Options as the flags that would set them, fit to paste. */
export function asFlags(options: object, names: readonly string[] = Object.keys(options)): string {
  const spell = (name: string, value: unknown): string[] => {
    if (value === undefined || value === false) return [];
    return [value === true ? flagOf(name) : `${flagOf(name)} ${shellWord(String(value))}`];
  };
  return names.flatMap((name) => [Reflect.get(options, name)].flat().flatMap((value) => spell(name, value))).join(" ");
}

/** Quotes an argument, where needed, so that a command we print can be pasted into a shell. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
