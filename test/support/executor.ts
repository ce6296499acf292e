import { serve } from "../../src/engines/spark/serve.ts";
import { tasks } from "./executor-tasks.ts";

void serve(process.argv.slice(2), (name) => tasks[name]);
