import type { ReadOptions } from "../../input/options.ts";
import { REVIEWS_HEADER } from "../generate/reviews.ts";
import type { Study } from "./study.ts";

/** The Amazon Books Reviews file, which three studies read in three ways. */
export function onBookReviews(layout: ReadOptions): Pick<Study, "originals" | "origin" | "generated"> {
  return {
    originals: [{ name: "Books_rating.csv", header: REVIEWS_HEADER, bytes: 2_859_504_349, layout }],
    origin: "kaggle.com/datasets/mohamedbakhet/amazon-books-reviews",
    generated: { shape: "reviews" },
  };
}
