import { InputError } from "../../core/errors.ts";
import { nearestName } from "../../core/names.ts";
import { bookPairs } from "./book-pairs.ts";
import { bookRecommendations } from "./book-recommendations.ts";
import { coStars } from "./co-stars.ts";
import { groceries } from "./groceries.ts";
import { reviewWords } from "./review-words.ts";
import type { Study } from "./study.ts";
import { synthetic } from "./synthetic.ts";

export const STUDIES: readonly Study[] = [synthetic, groceries, coStars, bookPairs, reviewWords, bookRecommendations];

export function studyNamed(name: string): Study {
  const study = STUDIES.find((candidate) => candidate.name === name);
  if (study) return study;
  const nearest = nearestName(
    name,
    STUDIES.map((candidate) => candidate.name),
  );
  throw new InputError(`There is no study "${name}". Did you mean ${nearest}? "cobasket study" lists them all.`);
}
