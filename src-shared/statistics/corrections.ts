import { range } from '../numbers.ts';

const rising = (pValues: readonly number[]): number[] =>
  range(pValues.length).sort((a, b) => pValues[a] - pValues[b]);

/** Holm 1979: bounds the chance of any false finding. */
export function holm(pValues: readonly number[]): number[] {
  const adjusted = [...pValues];
  let most = 0;
  rising(pValues).forEach(
    (at, rank) => (adjusted[at] = most = Math.min(1, Math.max(most, (pValues.length - rank) * pValues[at]))),
  );
  return adjusted;
}

/** Benjamini and Hochberg 1995: bounds the expected share of false findings. */
export function falseDiscovery(pValues: readonly number[]): number[] {
  const adjusted = [...pValues];
  let least = 1;
  for (const [rank, at] of [...rising(pValues).entries()].reverse())
    adjusted[at] = least = Math.min(least, (pValues.length * pValues[at]) / (rank + 1));
  return adjusted;
}
