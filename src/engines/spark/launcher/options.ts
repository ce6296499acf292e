import type { Control } from "../../../core/control.ts";
import { InputError } from "../../../core/errors.ts";

export const RUNTIMES = ["docker", "native"] as const;
export type RuntimeName = (typeof RUNTIMES)[number];

export interface LaunchOptions extends Control {
  /** By default COBASKET_SPARK_RUNTIME, or else Docker where an engine answers and SPARK_HOME is not set. */
  runtime?: RuntimeName;
  cores?: number;
  /** Such as "4g". */
  memory?: string;
  /** 0 takes any free port. */
  port?: number;
  /** Spark settings, each as key=value. */
  conf?: readonly string[];
  /** The server ends once it has had no session for this long. 0 is never. */
  idleMinutes?: number;
  /** Where the server's state is kept: by default COBASKET_SPARK_STATE, or else in the cache folder. */
  folder?: string;
}

/** Settings that would open the server to others, or hide it from the launcher. */
const RESERVED = /^spark\.connect\.(grpc\.binding\.|grpc\.port\.|authenticate\.)/;

export function checkLaunchOptions({ runtime, cores, memory, port, conf = [], idleMinutes }: LaunchOptions): void {
  const check = (isFine: boolean, message: string): void => {
    if (!isFine) throw new InputError(message);
  };
  check(!runtime || RUNTIMES.includes(runtime), `--runtime is docker or native, not "${runtime}".`);
  check(cores === undefined || (Number.isInteger(cores) && cores > 0), "--cores is a whole number from 1 up.");
  check(memory === undefined || megabytes(memory) >= 512, "--memory is a size of at least 512m, such as 4g.");
  check(port === undefined || (Number.isInteger(port) && port >= 0 && port < 65_536), "--port is from 0 to 65535.");
  check(idleMinutes === undefined || idleMinutes >= 0, "--idle-minutes is a number from 0 up; 0 is never.");
  for (const setting of conf) {
    // Only the key is shown: the value may be a secret.
    const [key] = setting.split("=");
    check(/^spark\.[\w.-]+=.*$/.test(setting), `--conf takes spark.KEY=VALUE on one line, which "${key}" is not.`);
    check(!RESERVED.test(key), `--conf cannot set ${key}: the address and token are cobasket's. --port sets the port.`);
    check(!(key === "spark.master" && cores), "--cores and --conf spark.master both set the cores. Give one.");
  }
}

function megabytes(size: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([mg])i?b?$/i.exec(size) ?? [];
  return Math.round(Number(amount) * (unit.toLowerCase() === "g" ? 1024 : 1));
}

/** The options as settings that override spark/server.properties. */
export function settingsOf({ cores, memory, conf = [] }: LaunchOptions): string[] {
  return [
    ...(cores ? [`spark.master=local[${cores},4]`, `spark.sql.shuffle.partitions=${2 * cores}`] : []),
    ...(memory ? [`spark.driver.memory=${megabytes(memory)}m`] : []),
    ...conf,
  ];
}
