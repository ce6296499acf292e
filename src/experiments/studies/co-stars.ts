import { counted } from "../../core/wording.ts";
import { CAST_HEADER } from "../generate/cast.ts";
import { inMemory, prefixesOf } from "../prefixes.ts";
import { failureOf } from "../race.ts";
import { type SweepTrial, sizesOf, sweep, sweepTable, timePlot, type Variable } from "../sweep.ts";
import { wholeNumbersOf } from "../values.ts";
import { type Figure, publishedSection, type Section, type Study } from "./study.ts";

/** Itemsets of sizes 2 to 5 among the first films, at a count of 6. */
const PUBLISHED = new Map([
  [5000, [0, 0, 0, 0]],
  [10_000, [4, 1, 0, 0]],
  [15_000, [6, 1, 0, 0]],
  [20_000, [11, 1, 0, 0]],
  [25_000, [61, 26, 8, 1]],
  [30_000, [100, 32, 17, 6]],
  [35_000, [198, 93, 61, 28]],
  [40_000, [219, 65, 25, 6]],
  [45_000, [299, 65, 23, 6]],
]);

export const coStars: Study = {
  name: "co-stars",
  summary: "Actors who appear together, and SON's time by size, count and partitions",
  credit: "Conforto Galli, 2024",
  originals: [
    {
      name: "actors.csv",
      header: CAST_HEADER,
      bytes: { least: 5e7, most: 5e8 },
      layout: { basket: "id", item: "name" },
    },
  ],
  origin: "kaggle.com/datasets/gsimonx37/letterboxd",
  generated: { shape: "cast" },
  takes: ["sizes", "minCount", "counts", "partitions", "maxSize", "repeat", "timeout"],

  async run({ given, isOriginal, on, read }) {
    const { minCount = 6, maxSize, timeout, repeat = on.engine ? 1 : 3 } = given;
    const counts = wholeNumbersOf("counts", given.counts ?? (isOriginal ? "10..28:3" : "6..12"));
    const partitions = wholeNumbersOf("partitions", given.partitions ?? "1..5");
    const partitionCount = isOriginal && !given.counts ? 25 : Math.max(...counts);
    const films = await inMemory(await read(), on);
    const ninths = Array.from({ length: 9 }, (_, step) => Math.ceil(((step + 1) * films.size) / 9));
    const sizes = sizesOf("sizes", given.sizes ?? (isOriginal ? [...PUBLISHED.keys()] : ninths), films.size);
    const firstFilms = isOriginal ? prefixesOf(films) : () => films;
    const [forCounts, forPartitions] = [firstFilms(100_000), firstFilms(99_000)];

    const son = { ...on, algorithm: "son", localMiner: "apriori", maxSize, repeat, timeout } as const;
    const bySize = await sweep(films, { ...son, vary: "size", values: sizes, minCount });
    const byCount = await sweep(forCounts, { ...son, vary: "count", values: counts });
    const byPartitions = await sweep(forPartitions, {
      ...son,
      vary: "partitions",
      values: partitions,
      minCount: partitionCount,
    });

    const sections = [
      section("size", bySize, `The first films in order of id, at a count of ${minCount}`),
      section("count", byCount, `${counted(forCounts.size, "film")} at each count`),
      section(
        "partitions",
        byPartitions,
        `${counted(forPartitions.size, "film")} at a count of ${partitionCount}, by partitions`,
      ),
    ];
    if (isOriginal) sections.push(besidePublished(bySize, byPartitions));
    const { algorithm, localMiner } = son;
    return {
      parameters: { algorithm, localMiner, sizes, minCount, counts, partitions, partitionCount, maxSize, repeat },
      sections,
    };
  },
};

function section(vary: Variable, trials: SweepTrial[], heading: string): Section {
  const failure = failureOf(trials);
  if (failure) throw failure;
  const varying = trials.map(({ algorithm, engine, minCount, itemsets, ...figures }) => figures);
  return { name: `by-${vary}`, heading, table: sweepTable(vary, varying), plot: timePlot(vary, trials) };
}

function besidePublished(bySize: SweepTrial[], byPartitions: SweepTrial[]): Section {
  const [fastest] = byPartitions.filter(({ runs }) => runs > 0).sort((a, b) => Number(a.seconds) - Number(b.seconds));
  return publishedSection(
    [
      ...[...PUBLISHED].map(([size, published]): Figure => {
        const ours = bySize.find(({ value }) => value === size)?.bySize;
        return [
          `sizes 2 to 5 in ${counted(size, "film")}`,
          ours && [2, 3, 4, 5].map((k) => ours[k] ?? 0).join(", "),
          published.join(", "),
        ];
      }),
      ["fastest number of partitions", fastest.value, "2, on two cores"],
    ],
    "Counts cannot fall as films are added, yet the published ones do. Its subsets were not nested, so no run matches it exactly.",
  );
}
