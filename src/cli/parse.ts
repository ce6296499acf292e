import Parser from "yargs-parser";
import { InputError } from "../core/errors.ts";
import { nearestName } from "../core/names.ts";
import { flagOf } from "../core/wording.ts";
import type { Flag, Flags, Values } from "./command.ts";

export const globalFlags = {
  quiet: { type: "switch", alias: "q", describe: "Print only results, warnings and errors" },
  verbose: { type: "switch", describe: "Show each pass of the algorithm" },
  debug: { type: "switch", describe: "Add the stack to an error" },
  help: { type: "switch", alias: "h", describe: "Show this help" },
} as const satisfies Flags;

export interface Arguments {
  operands: string[];
  values: Values<Flags> & Values<typeof globalFlags>;
}

/** Splits a command's arguments. Values stay text unless their flag takes a number, so 007 is not 7. */
export function parseArguments(command: string, args: string[], ownFlags: Flags): Arguments {
  const flags = Object.entries<Flag>({ ...ownFlags, ...globalFlags }).map(([name, flag]) => ({
    ...flag,
    name,
    key: flagOf(name).slice(2),
  }));
  const valued = flags.filter(({ type }) => type !== "switch").map(({ key }) => key);
  const { argv, error } = Parser.detailed(args, {
    string: valued,
    narg: Object.fromEntries(valued.map((key) => [key, 1])),
    boolean: flags.filter(({ type }) => type === "switch").map(({ key }) => key),
    alias: Object.fromEntries(flags.flatMap(({ key, alias }) => (alias ? [[key, alias]] : []))),
    configuration: {
      "boolean-negation": false,
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "strip-aliased": true,
    },
  });
  const { _: operands, ...given } = argv;
  const values: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(given)) {
    const flag = flags.find((candidate) => candidate.key === key);
    if (!flag) {
      const nearest = nearestName(
        key,
        flags.map((known) => known.key),
      );
      const unknown = `${key.length === 1 ? "-" : "--"}${key}`;
      throw new InputError(
        `Unknown flag ${unknown}. Did you mean --${nearest}? "cobasket ${command} --help" lists them all.`,
      );
    }
    values[flag.name] = flag.type === "switch" ? value : convert(`--${key}`, flag, [value].flat());
  }
  if (error) {
    const flag = `--${error.message.split(" ").at(-1)}`.replace(/^-(-.)$/, "$1");
    throw new InputError(`${flag} needs a value. Write ${flag}=VALUE if the value starts with a dash.`);
  }
  return { operands: operands.map(String), values: values as Arguments["values"] };
}

function convert(flag: string, { type, choices }: Flag, texts: string[]): string | number | string[] {
  const stray = choices && texts.find((text) => !choices.includes(text));
  if (stray !== undefined) throw new InputError(`${flag} cannot be "${stray}". Choose from ${choices?.join(", ")}.`);
  if (type === "list") return texts;
  if (texts.length > 1) throw new InputError(`${flag} is given ${texts.length} times. Give it once.`);
  if (type === "text") return texts[0];
  const number = texts[0]?.trim() ? Number(texts[0].replaceAll("_", "")) : Number.NaN;
  if (Number.isNaN(number))
    throw new InputError(`${flag} needs a number, such as 1000 or 0.5, not "${texts[0] ?? ""}".`);
  return number;
}
