import { viewCombinations } from '../../src-shared/signal/channel-sums.ts';

/** For each row of weights, the sum of the channels times them, as a copy to keep. */
export function combinations(rows, channels) {
  return viewCombinations(rows, channels).map((view) => view.slice());
}
