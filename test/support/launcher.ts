import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { stopLocalSpark } from "../../src/engines/spark/launcher/launcher.ts";
import { scratchFolder } from "./cli.ts";
import { root } from "./data.ts";

export function writeProgram(path, script) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

/**
 * Gives the launcher, for one test, a state folder of its own and a PATH that starts with a fake `docker`, so that
 * neither a user's server nor a real engine is touched. With `bare`, the cache is empty and the PATH has only what
 * the test adds to it.
 */
export function isolateLauncher({ bare = false, dockerFailsAt = "version" } = {}) {
  const folder = scratchFolder();
  const bin = join(folder, "bin");
  const fake = join(root, "test/support/fake-docker.mjs");
  writeProgram(join(bin, "docker"), `exec "${process.execPath}" "${fake}" "${folder}" "${dockerFailsAt}" "$@"`);
  if (bare) for (const name of ["mkdir", "ps"]) symlinkSync(`/bin/${name}`, join(bin, name));
  const env = {
    PATH: bare ? bin : `${bin}:${process.env.PATH}`,
    COBASKET_SPARK_STATE: join(folder, "state"),
    COBASKET_SPARK_RUNTIME: "",
    SPARK_REMOTE: "",
    ...(bare && { COBASKET_CACHE: join(folder, "cache"), JAVA_HOME: "", SPARK_HOME: "" }),
  };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  onTestFinished(async () => {
    await stopLocalSpark({ folder: env.COBASKET_SPARK_STATE });
    vi.unstubAllEnvs();
  });
  const messages = [];
  const calls = join(folder, "docker-calls");
  return {
    folder,
    state: env.COBASKET_SPARK_STATE,
    messages,
    options: { port: 0, onProgress: ({ message }) => messages.push(message) },
    addProgram: (name, script) => writeProgram(join(bin, name), script),
    dockerCalls: () => (existsSync(calls) ? readFileSync(calls, "utf8").trim().split("\n") : []),
  };
}
