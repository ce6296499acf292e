/** A failure whose message names the cause and the fix. The command line exits with status 1. */
export class CobasketError extends Error {
  override name = "CobasketError";
}

/** Bad options or bad data. The command line exits with status 2. */
export class InputError extends CobasketError {
  override name = "InputError";
}

/** An error as it crosses from a thread or an executor to the caller. */
export interface PackedError {
  name: string;
  message: string;
  stack?: string;
}

export function packError(error: unknown): PackedError {
  if (error instanceof Error) return { name: error.name, message: error.message, stack: error.stack };
  return { name: "Error", message: String(error) };
}

export function unpackError({ name, message, stack }: PackedError): Error {
  const Kind = name === "InputError" ? InputError : name === "CobasketError" ? CobasketError : Error;
  return Object.assign(new Kind(message), stack ? { stack } : {});
}
