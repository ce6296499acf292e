import { FORMATS } from "../../output/formats.ts";
import type { Flags } from "../command.ts";

export const outputFlags = {
  format: { type: "text", choices: FORMATS, describe: "Default: by the extension of -o, else table" },
  output: { type: "text", alias: "o", describe: "Write to this file, or have Spark write to this URL" },
  limit: { type: "number", describe: "The most rows to write (the table shows 20)" },
  overwrite: { type: "switch", describe: "Let Spark replace what is at the -o URL" },
} as const satisfies Flags;
