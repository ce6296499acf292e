import { existsSync } from "node:fs";
import { mkdtemp, readdir, rename, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { type Control, note } from "../../../core/control.ts";
import { CobasketError } from "../../../core/errors.ts";
import { cacheFile } from "../../../host/paths.ts";
import { withLock } from "./lock.ts";
import { causeIn, run } from "./processes.ts";

export const SPARK_VERSION = "4.3.0";
const OLDEST_JAVA = 17;

/** Why Spark cannot run on the Java that it would pick, with the fix. */
export async function javaObstacle(): Promise<string | undefined> {
  const { JAVA_HOME } = process.env;
  const { ok, output } = await run(JAVA_HOME ? join(JAVA_HOME, "bin", "java") : "java", ["-version"]);
  // Java 8 calls itself 1.8.
  const version = Number(/version "(?:1\.)?(\d+)/.exec(output)?.[1]);
  if (ok && !(version < OLDEST_JAVA)) return undefined;
  const found = `${JAVA_HOME ? `JAVA_HOME (${JAVA_HOME})` : "PATH"} has ${ok ? `Java ${version}` : "none"}`;
  return `Spark needs Java ${OLDEST_JAVA} or later, and ${found}. Install one (apt install openjdk-17-jre-headless, brew install openjdk@17) and set JAVA_HOME, or leave out --spark.`;
}

/** SPARK_HOME if it is set, else the pinned Spark in the cache folder, which is installed on first use. */
export async function sparkHome(control: Control): Promise<string> {
  const { SPARK_HOME } = process.env;
  if (SPARK_HOME) {
    if (holdsSpark(SPARK_HOME)) return resolve(SPARK_HOME);
    throw new CobasketError(
      `SPARK_HOME (${SPARK_HOME}) has no bin/spark-submit. Point it at Spark 4, or unset it and cobasket installs one.`,
    );
  }
  const home = resolve(cacheFile(`spark-${SPARK_VERSION}`));
  if (holdsSpark(home)) return home;
  await withLock(cacheFile("install-lock"), control, async () => {
    if (!holdsSpark(home)) await install(home, control);
  });
  return home;
}

function holdsSpark(home: string): boolean {
  return existsSync(join(home, "bin", "spark-submit"));
}

/** Installs beside `home` and renames, so that an interrupted install is never taken for a whole one. */
async function install(home: string, control: Control): Promise<void> {
  const python = await pythonWithPip();
  note(control, `Installing Spark ${SPARK_VERSION} (pyspark, 500 MB) into ${home}. This happens once.`);
  const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true });
  for (const name of await readdir(cacheFile())) if (name.startsWith("installing-")) await remove(cacheFile(name));
  const target = await mkdtemp(cacheFile("installing-"));
  try {
    const flags = [
      "--no-deps",
      "--no-compile",
      "--no-input",
      "--disable-pip-version-check",
      "--target",
      resolve(target),
    ];
    const args = ["-m", "pip", "install", ...flags, `pyspark==${SPARK_VERSION}`];
    // Python looks for modules in its working directory first.
    const { ok, output } = await run(python, args, { signal: control.signal, cwd: cacheFile() });
    if (!ok) {
      throw new CobasketError(
        `pip could not install pyspark ${SPARK_VERSION}: ${causeIn(output)}.\nTry again, or set SPARK_HOME to a Spark 4 that you have.`,
      );
    }
    await remove(home);
    await rename(join(target, "pyspark"), home);
  } finally {
    await remove(target);
  }
}

async function pythonWithPip(): Promise<string> {
  for (const python of ["python3", "python", "py"]) {
    if ((await run(python, ["-m", "pip", "--version"], { cwd: cacheFile() })).ok) return python;
  }
  throw new CobasketError(
    "Spark is installed with pip, and no Python with pip was found. Install one (apt install python3-pip, brew install python), or set SPARK_HOME to a Spark 4.",
  );
}
