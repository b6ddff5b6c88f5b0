// Simulated people in memory, each with a signature of their own: a gain for every channel.
import { SYNTHETIC_MONTAGE, SyntheticEeg } from '../../src-main/devices/simulator/synthetic-eeg.ts';
import { range } from '../../src-shared/numbers.ts';
import { seededRandom } from '../../src-shared/random.ts';
import { joinBlocks } from '../../src-shared/signal/signal.ts';
import { toySession } from './toy-study.js';

const RATINGS = [
  [8, 2],
  [5, 5],
  [3, 6],
  [1, 9],
];

/** `levels` has each trial's level, from 0 to 3. With `effect`, alpha falls as the level rises. */
export function signalSession(id, levels, { phaseSec = 4, effect = 0, channelCount = 14, seed = id } = {}) {
  const random = seededRandom(seed);
  const eeg = new SyntheticEeg(seed, 50);
  const sampleCount = phaseSec * 128;
  const blocks = levels.map((level) => {
    eeg.alphaGain = 1 - (effect * level) / 3;
    return eeg.next(sampleCount);
  });
  // From both ends inwards, so that every electrode keeps its partner.
  const kept = range(channelCount / 2).flatMap((pair) => [6 - pair, 7 + pair]);
  const all = joinBlocks(blocks);
  const samples = kept
    .map((channel) => [all[channel], 0.5 + random()])
    .map(([values, gain]) => values.map((value) => gain * value));
  const trials = levels.map((_, index) => ({ trial: index + 1, attempt: 1 }));
  return toySession(id, {
    channels: kept.map((channel) => SYNTHETIC_MONTAGE.channels[channel]),
    preprocessed: true,
    sampleCount: levels.length * sampleCount,
    samples,
    phases: trials.map((trial, index) => ({
      ...trial,
      name: 'recall',
      startSample: index * sampleCount,
      sampleCount,
      complete: true,
    })),
    responses: trials.flatMap((trial, index) =>
      ['valence', 'arousal'].map((item, at) => ({
        ...trial,
        form: 'sam',
        item,
        value: RATINGS[levels[index]][at],
      })),
    ),
  });
}
