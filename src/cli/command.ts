import type { Control } from "../core/control.ts";

/** One flag. Its name is the library option's, and the command line spells it in kebab case. */
export interface Flag {
  /** `list` may be repeated. `text` and `number` are refused when repeated. */
  type: "text" | "number" | "switch" | "list";
  describe: string;
  choices?: readonly string[];
  alias?: string;
}

export type Flags = Readonly<Record<string, Flag>>;

type ValueOf<F extends Flag> = F extends { choices: readonly (infer Choice)[] }
  ? F["type"] extends "list"
    ? Choice[]
    : Choice
  : { text: string; number: number; switch: boolean; list: string[] }[F["type"]];

/** The parsed flags. One that was not given is absent: defaults belong to the library. */
export type Values<F extends Flags> = { -readonly [Name in keyof F]?: ValueOf<F[Name]> };

/** What a command has besides its flags. Pass it to the library as its `signal` and `onProgress`. */
export interface Context extends Required<Control> {
  /** The words after the command's name. */
  operands: string[];
  /** Prints a line on standard error, unless --quiet. Control characters are escaped. */
  say(message: string): void;
  /** Registers clean-up that runs when the command ends, however it ends. */
  defer(cleanUp: () => Promise<void>): void;
}

export interface Command<F extends Flags = Flags> {
  /** What follows the name, such as "FILE...". */
  operands: string;
  flags: F;
  /** Heading, and the flags that --help lists under it. */
  groups: Readonly<Record<string, Flags>>;
  /** Arguments after "cobasket". Tests run them from the package's root, so they use files in examples/. */
  examples: readonly string[];
  /** May return an exit status. */
  run(values: Values<F>, context: Context): Promise<number | undefined>;
}

type Merged<Groups> = (
  Groups[keyof Groups] extends infer Each
    ? Each extends unknown
      ? (all: Each) => void
      : never
    : never
) extends (all: infer All extends Flags) => void
  ? All
  : never;

/** Types `run` by the flags of all groups. */
export function defineCommand<const Groups extends Record<string, Flags>>(
  command: Omit<Command<Merged<Groups>>, "flags" | "groups"> & { groups: Groups },
): Command {
  return { ...command, flags: Object.assign({}, ...Object.values(command.groups)) } as Command;
}
