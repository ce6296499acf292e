import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Control } from "../../../core/control.ts";
import type { RuntimeName } from "./options.ts";

/** A server that the launcher started, as its state file records it. */
export interface Server {
  runtime: RuntimeName;
  /** Unique. It names the container, and stands in the arguments of the native processes. */
  name: string;
  /** Holds the state file, and the native server's log and working directory. */
  folder: string;
  port: number;
  token: string;
  /** 0 for a server that runs until it is stopped. */
  idleMinutes: number;
  /** Of the native start script. */
  pid?: number;
}

/** A way to run spark/start.mjs. */
export interface Runtime {
  /** Checks, installs or builds what it needs. The function that it gives starts a server and does not wait for it. */
  prepare(control: Control): Promise<(server: Server, conf: readonly string[]) => Promise<Server>>;
  isAlive(server: Server): Promise<boolean>;
  log(server: Server): Promise<string>;
  /** Where a user finds that log. */
  logPlace(server: Server): string;
  /** Ends the server if it is alive, and clears away what it leaves. */
  stop(server: Server): Promise<void>;
}

/** What spark/start.mjs reads. Secrets travel in the environment, which other users cannot see. */
export function scriptVariables(server: Server, conf: readonly string[]): Record<string, string> {
  return {
    SPARK_CONNECT_AUTHENTICATE_TOKEN: server.token,
    COBASKET_SPARK_CONF: conf.join("\n"),
    COBASKET_SPARK_IDLE_MINUTES: String(server.idleMinutes),
  };
}

export function stateFile(folder: string): string {
  return join(folder, "server.json");
}

/** The last server that was started, which may have ended since. */
export function recordedServer(folder: string): Server | undefined {
  try {
    const server: Server = JSON.parse(readFileSync(stateFile(folder), "utf8"));
    const isWhole = /^cobasket-\w+$/.test(server.name) && ["native", "docker"].includes(server.runtime);
    return isWhole ? { ...server, folder } : undefined;
  } catch {
    return undefined;
  }
}

export function recordServer(server: Server): void {
  const draft = `${stateFile(server.folder)}.new`;
  rmSync(draft, { force: true });
  writeFileSync(draft, `${JSON.stringify(server, null, 2)}\n`, { mode: 0o600 });
  renameSync(draft, stateFile(server.folder));
}

export function forgetServer({ folder }: Server): void {
  rmSync(stateFile(folder), { force: true });
}
