import { Epoch } from '../../../src-shared/features/epoch.ts';
import { backFit } from '../../../src-shared/features/microstates/back-fit.ts';
import {
  fitMicrostates,
  microstatesSchema,
  peakTopographies,
} from '../../../src-shared/features/microstates/index.ts';
import { MAX_ROUNDS, TOLERANCE } from '../../../src-shared/features/microstates/k-means.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { loadDasps } from './dasps.js';

/** Both sides start at random and settle in different local optima. */
const VARIANCE_MARGIN = 0.001;

const percent = (share) => `${(100 * share).toFixed(2)}%`;

export default async function measure({ timed, peer, folder }) {
  const { dataSet, phases } = await loadDasps(folder);
  const settings = microstatesSchema.parse({ id: 'microstates' });
  const layout = { ...dataSet.montage, epochSamples: phases[0][0].length };
  const ours = await timed(() => {
    const epochs = phases.map((channels) => new Epoch(channels, layout.sampleRateHz));
    const fitted = fitMicrostates(settings, layout, epochs.map(peakTopographies), seededRandom(1));
    return { ...fitted, labels: epochs.map((epoch) => backFit(epoch, fitted.maps)) };
  });
  const { maps, explainedVariance, peakCount } = ours.answer;
  const theirs = peer({ phases, ...layout, ...settings, maxRounds: MAX_ROUNDS, tolerance: TOLERANCE, maps });
  const labels = ours.answer.labels.flatMap((ofPhase) => [...ofPhase]);
  const differing = labels.filter((label, at) => label !== theirs.answer.labels[at]).length;
  return {
    ours,
    peer: theirs,
    work: `Peaks of ${phases.length} phases, ${settings.mapCount} maps from ${settings.restarts} restarts (at most ${MAX_ROUNDS} rounds, tolerance ${TOLERANCE}), and a label for each sample; against pycrostates' ModKMeans. Our restarts run on a weighted sample of the peaks and only the best on all of them; each of its restarts runs on all.`,
    agrees:
      peakCount === theirs.answer.peakCount &&
      Math.abs(explainedVariance - theirs.answer.explainedVariance) < VARIANCE_MARGIN &&
      differing === 0,
    agreement: `${peakCount} and ${theirs.answer.peakCount} peaks, of whose variance the maps explain ${percent(explainedVariance)} and ${percent(theirs.answer.explainedVariance)} (at most ${percent(VARIANCE_MARGIN)} apart). Given our maps, it labels ${differing} of ${labels.length} samples differently.`,
  };
}
