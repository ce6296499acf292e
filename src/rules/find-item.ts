import type { Control } from "../core/control.ts";
import { cleanName, nearestName, normalizeTitle } from "../core/names.ts";
import type { BasketSource } from "../core/source.ts";

/** The keys of the items that go by a name, be it a key or a label. With none, `problem` offers the nearest name. */
export async function findItem(
  source: BasketSource,
  name: string,
  control: Control,
): Promise<{ keys: string[]; problem?: string }> {
  const wanted = cleanName(name);
  const asKey = source.facts.normalized ? normalizeTitle(wanted) : wanted;
  const nearestKey = await source.nearestItem(asKey, control);
  if (nearestKey === asKey) return { keys: [asKey] };
  const labels = [...(source.facts.labels ?? [])];
  const keys = labels.filter(([key, label]) => label === wanted || `${label} [${key}]` === wanted).map(([key]) => key);
  if (keys.length > 0) return { keys };
  const candidates = [...labels.map(([, label]) => label), ...(nearestKey === undefined ? [] : [nearestKey])];
  return { keys, problem: unknownItem(name, "the data", candidates) };
}

export function unknownItem(name: string, place: string, candidates: Iterable<string>): string {
  const nearest = nearestName(cleanName(name), candidates);
  return `there is no item "${name}" in ${place}.${nearest === undefined ? "" : ` Did you mean "${nearest}"?`}`;
}
