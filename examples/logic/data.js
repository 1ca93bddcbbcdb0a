// Made-up inputs for the examples. The same size and seed give the same data.

function randomNumbers(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

export const range = (length) => Array.from({ length }, (_, index) => index);

/**
 * Each package lists its releases, newest first. A release needs some later packages, each in one of a range of
 * versions. `wanted` are those that the app needs in any version, and `pinned` asks for two releases that clash.
 */
export function registry(size, seed = 1) {
  const below = randomNumbers(seed);
  const VERSIONS = 10;
  const packages = range(size).map((index) => {
    const later = size - index - 1;
    const needed = new Set(range(Math.min(later, 3)).map(() => index + 1 + below(Math.min(later, 100))));
    const releases = range(VERSIONS).map((age) => ({
      id: `lib${index}@${VERSIONS - age}`,
      age,
      needs: [...needed].map((other) => {
        // One range in ten lags behind.
        const newest = Math.min(VERSIONS, VERSIONS - age + (below(10) === 0 ? -1 : 1));
        const versions = range(4).map((older) => Math.max(1, newest - older));
        return {
          name: `lib${other}`,
          ids: [...new Set(versions)].map((version) => `lib${other}@${version}`),
        };
      }),
    }));
    return { name: `lib${index}`, releases };
  });
  const between = packages[0].releases[0].needs[0].name;
  const deep = packages.find(({ name }) => name === between).releases[0].needs[0].name;
  return { packages, wanted: packages.slice(0, Math.ceil(size / 20)), pinned: ["lib0@10", `${deep}@1`] };
}

/** Each way to put a nurse on a shift, with a cost from 1 to 999. */
export function offers(nurses, days, seed = 1) {
  const below = randomNumbers(seed);
  return range(nurses).flatMap((nurse) =>
    range(days).flatMap((day) =>
      ["early", "late", "night"].map((shift) => {
        return { id: `nurse${nurse} day${day} ${shift}`, nurse, day, shift, cost: 1 + below(999) };
      }),
    ),
  );
}

/** The items, in groups of equal keys. */
export function groups(items, keyOf) {
  const byKey = new Map(items.map((item) => [keyOf(item), []]));
  for (const item of items) byKey.get(keyOf(item)).push(item);
  return [...byKey.values()];
}
