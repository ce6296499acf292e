/**
 * Whether the tests that need something can run. Where it is missing they are skipped with a message,
 * except under .ci/run, where that is a failure.
 */
export function canRun(tests, available, missing) {
  if (available) return true;
  if (process.env.COBASKET_NO_SKIP) throw new Error(`${tests} cannot run: ${missing}`);
  process.stderr.write(`Skipped ${tests}: ${missing}\n`);
  return false;
}
