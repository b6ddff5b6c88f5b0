import { prepareFeature } from '../../../src-shared/features/registry.ts';
import { CachedValues } from '../../../src-shared/analysis/extraction/cached-values.ts';
import { recipeById } from '../../../src-shared/analysis/evaluation/recipe-book.ts';
import { EPOC_CHANNELS, homologousPairs } from '../../../src-shared/signal/electrodes.ts';
import { DEFAULT_TOLERANCE, relativeError } from '../../../test/reference/compare.js';
import { loadDasps } from './dasps.js';

const SAMPLE_RATE_HZ = 128;
/** The peer needs many seconds for each, and neither side shares work between phases. */
const PHASES = 1;
/** MNE refuses to filter up to half the sample rate, so the band energies end at 45 Hz on both sides. */
const EDGES_HZ = [0.5, 4, 8, 13, 30, 45];

export default async function measure({ timed, peer, folder }) {
  const { phases, context } = await loadDasps(folder);
  const layout = { channels: EPOC_CHANNELS, sampleRateHz: SAMPLE_RATE_HZ, epochSamples: phases[0][0].length };
  const bands = EDGES_HZ.slice(1).map((highHz, i) => ({ name: `b${i}`, lowHz: EDGES_HZ[i], highHz }));
  const features = recipeById('microstate-svm')
    .features.filter(({ id }) => id !== 'microstates')
    .map((settings) => (settings.id === 'band-energy' ? { ...settings, bands } : settings))
    .map((settings) => ({ settings, ...prepareFeature(settings, layout) }));
  const values = new CachedValues(features, SAMPLE_RATE_HZ, context);
  const rowsOf = (some) => values.of(some.map((phase, key) => ({ key, samples: () => phase })));
  const chosen = phases.slice(0, PHASES);
  const ours = await timed(() => rowsOf(chosen), { runs: 9, warmUp: () => rowsOf(phases.slice(-20)) });
  const theirs = peer({
    phases: chosen,
    sampleRateHz: SAMPLE_RATE_HZ,
    edgesHz: EDGES_HZ,
    pairs: homologousPairs(EPOC_CHANNELS),
  });
  let end = 0;
  const errors = features.map(({ settings: { id }, columns }) => {
    end += columns.length;
    const actual = ours.answer.flatMap((row) => [...row.subarray(end - columns.length, end)]);
    return { id, error: relativeError(actual, theirs.answer[id]) };
  });
  const worst = errors.reduce((a, b) => (b.error > a.error ? b : a));
  return {
    ours,
    peer: theirs,
    work: `The ${end} columns of microstate-svm other than microstates, on ${PHASES} of the ${phases.length} phases of 14 × 1,920; against MNE-Features with numba, and SciPy for what that lacks`,
    agrees: worst.error <= DEFAULT_TOLERANCE,
    agreement: `Largest relative error ${worst.error.toExponential(1)}, in ${worst.id}; ${DEFAULT_TOLERANCE} is allowed.`,
  };
}
