import yargs, { type Argv } from "yargs";
import { flagOf } from "../core/wording.ts";
import type { Command, Flag } from "./command.ts";
import { commands } from "./commands.ts";
import { globalFlags } from "./parse.ts";

function page(usage: string): Argv {
  const width = Math.min(120, process.stdout.columns ?? 120);
  return yargs().scriptName("cobasket").usage(usage).detectLocale(false).help(false).version(false).wrap(width);
}

function examples(lines: readonly string[]): string {
  return `\n\nExamples:\n${lines.map((line) => `  cobasket ${line}\n`).join("")}`;
}

export async function overview(): Promise<string> {
  const help = page(
    "cobasket COMMAND [FILE...] [flags]\n\nExact frequent itemsets, association rules and recommendations.",
  );
  for (const [name, { summary }] of commands) help.command(name, summary);
  help.epilogue('"cobasket COMMAND --help" shows its flags, and "cobasket --version" the version.');
  return (await help.getHelp()) + examples(["inspect examples/shop.csv", "rules examples/shop.csv"]);
}

export async function commandHelp(name: string, command: Command): Promise<string> {
  const help = page(`cobasket ${name} ${command.operands} [flags]\n\n${commands.get(name)?.summary}.`);
  for (const [heading, flags] of Object.entries({ ...command.groups, General: globalFlags })) {
    for (const [option, { describe, choices, alias }] of Object.entries<Flag>(flags)) {
      const text = choices ? `${describe}: ${choices.join(", ")}` : describe;
      help.option(flagOf(option).slice(2), { describe: text, alias, group: `${heading}:` });
    }
  }
  return (await help.getHelp()) + examples(command.examples);
}
