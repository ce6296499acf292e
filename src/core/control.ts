/** One pass of an algorithm over the baskets. */
export interface Pass {
  /** Such as "size 2" or "phase 1". */
  name: string;
  candidates?: number;
  /** How many candidates were left after each filtering stage. */
  survivors?: number[];
  frequent?: number;
  seconds: number;
}

/** What long work reports while it runs. */
export type Progress =
  | { type: "work"; label: string; done: number; total: number }
  | { type: "pass"; pass: Pass }
  | { type: "note" | "warning"; message: string };

/** Options that all long work takes. */
export interface Control {
  /** Stops the work, also on a Spark server. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export function note(control: Control, message: string): void {
  control.onProgress?.({ type: "note", message });
}

export function warn(control: Control, message: string): void {
  control.onProgress?.({ type: "warning", message });
}
