import { type ExecFileOptions, execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";
import type { Control } from "../../../core/control.ts";

interface Outcome {
  ok: boolean;
  /** Standard output, then standard error. Empty for a program that is not there. */
  output: string;
}

/** Runs a program to its end, with no shell. Only an abort throws. */
export async function run(program: string, args: string[], options: ExecFileOptions = {}): Promise<Outcome> {
  const outcome = await new Promise<Outcome>((resolve) => {
    execFile(program, args, { maxBuffer: 1 << 26, windowsHide: true, ...options }, (error, stdout, stderr) =>
      resolve({ ok: !error, output: `${stdout}\n${stderr}`.trim() }),
    );
  });
  options.signal?.throwIfAborted();
  return outcome;
}

/** The line of a program's output that most likely says why it failed. */
export function causeIn(output: string): string {
  const lines = output.split(/\r?\n/).filter((line) => /^\S/.test(line));
  const cause = lines.findLast((line) => /error|exception|invalid/i.test(line)) ?? lines.at(-1) ?? "no reason given";
  return cause.replace(/\.$/, "").slice(0, 300);
}

export async function pause(ms: number, { signal }: Control = {}): Promise<void> {
  await setTimeout(ms);
  signal?.throwIfAborted();
}

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** The arguments of a running process, or "". They tell it from a later process with the same id. */
export async function commandLineOf(pid: number): Promise<string> {
  if (!Number.isInteger(pid) || !isRunning(pid)) return "";
  if (process.platform === "linux") return readFile(`/proc/${pid}/cmdline`, "utf8").catch(() => "");
  if (process.platform !== "win32") return (await run("ps", ["-ww", "-o", "args=", "-p", String(pid)])).output;
  const query = `(Get-CimInstance Win32_Process -Filter 'ProcessId=${pid}').CommandLine`;
  return (await run("powershell", ["-NoProfile", "-Command", query])).output;
}

export async function endProcess(pid: number, signal: "SIGTERM" | "SIGKILL"): Promise<void> {
  try {
    if (process.platform === "win32") await run("taskkill", ["/pid", String(pid), "/t", "/f"]);
    else process.kill(pid, signal);
  } catch {
    // It has just ended by itself.
  }
}
