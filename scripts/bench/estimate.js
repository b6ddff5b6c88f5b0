// `npm run bench:estimate`: how long one live estimate takes on raw simulated signal, 32 channels at 500 Hz, with a
// model of each recipe that can run live.
import { setImmediate } from 'node:timers/promises';
import { range } from '../../src-shared/numbers.ts';
import { runJob } from '../../src-shared/analysis/jobs/jobs.ts';
import { liveWindowSamples } from '../../src-shared/analysis/models/live-estimate.ts';
import { recipeById } from '../../src-shared/analysis/evaluation/recipe-book.ts';
import { SyntheticEeg } from '../../src-main/devices/simulator/synthetic-eeg.ts';
import { sliceBlock } from '../../src-shared/signal/signal.ts';
import { contextOf, experimentOn, toySession } from '../../test/support/toy-study.js';
import { CHANNELS, RATE_HZ } from './large-files.js';
import { summary } from './summary.js';

const RECIPES = ['wavelet-knn', 'asymmetry-forest', 'stress-power', 'trait-forest', 'sparse-autoencoder'];
const PHASE_SAMPLES = 10 * RATE_HZ;
const ESTIMATE_COUNT = 100;

function sessionOf(id) {
  const montage = { channels: CHANNELS, sampleRateHz: RATE_HZ };
  const toy = toySession(id, {
    ...montage,
    dataKind: 'simulated',
    preprocessed: true,
    sampleCount: 4 * PHASE_SAMPLES,
  });
  return {
    ...toy,
    samples: new SyntheticEeg(id, 50, montage).next(toy.sampleCount),
    phases: toy.phases.map((phase, at) => ({
      ...phase,
      startSample: at * PHASE_SAMPLES,
      sampleCount: PHASE_SAMPLES,
    })),
  };
}

const [target, ...sessions] = range(7).map((id) => sessionOf(id + 1));
for (const id of process.argv.length > 2 ? process.argv.slice(2) : RECIPES) {
  const experiment = experimentOn(sessions, { recipe: recipeById(id), plan: { folds: 2, permutations: 1 } });
  const model = await runJob({ kind: 'train', experiment }, contextOf(sessions));
  const timesMs = [];
  await new Promise((done, fail) => {
    let startMs;
    const nextLive = async (estimate) => {
      if (estimate) timesMs.push(performance.now() - startMs);
      if (timesMs.length > ESTIMATE_COUNT) return new Promise(() => done());
      // The separation for the next window is found in the second between two estimates.
      await setImmediate();
      const from = (timesMs.length * RATE_HZ) / 4;
      const block = sliceBlock(target.samples, from, from + liveWindowSamples(model));
      startMs = performance.now();
      return { block, session: { ...target, preprocessed: false } };
    };
    runJob({ kind: 'live', model }, { ...contextOf([]), nextLive }).catch(fail);
  });
  console.log(`${id}: ${summary(timesMs.slice(1), 1)}`);
}
