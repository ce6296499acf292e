import { CobasketError } from "../../core/errors.ts";
import { defineCommand } from "../command.ts";

export default defineCommand({
  operands: "FILE...",
  groups: { Options: {} },
  examples: [],
  async run() {
    throw new CobasketError("study is not built yet.");
  },
});
