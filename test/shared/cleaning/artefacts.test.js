import { beforeAll, describe, expect, it } from 'vitest';
import { combine } from '../../../src-shared/cleaning/separation/whiten.ts';
import { endOf } from '../../../src-shared/signal/signal.ts';
import { peakToPeak, quantileOf } from '../../../src-shared/signal/statistics.ts';
import { SYNTHETIC_INPUTS } from '../../reference/inputs.js';
import {
  added,
  blinks,
  drift,
  hum,
  muscleBursts,
  quietStretch,
  rawRecording,
  runStep,
  score,
  scoreAfterBandPass,
  scoreFilter,
} from '../../support/artefacts.js';
import { hasData } from '../../support/data.js';

const { phase } = SYNTHETIC_INPUTS;
const STEPS = [
  [{ id: 'eyes' }, blinks],
  [{ id: 'eyes', method: 'sobi' }, blinks],
  [{ id: 'muscle' }, muscleBursts],
];

describe.each(STEPS)('%j', (settings, artefactOf) => {
  const artefact = artefactOf(phase, 1);

  it('lists every artefact, and changes nothing outside its list', () => {
    const dirty = added(phase, artefact);
    const { signal, removals } = runStep(settings, dirty);
    const listed = (i) => removals.some((removal) => i >= removal.startSample && i < endOf(removal));
    expect(artefact.spans.map((span) => listed(span.startSample + (span.sampleCount >> 1)))).toEqual([
      true,
      true,
      true,
    ]);
    expect(
      signal.samples.every((channel, c) => channel.every((uv, i) => listed(i) || uv === dirty.samples[c][i])),
    ).toBe(true);
    expect(removals.reduce((total, { sampleCount }) => total + sampleCount, 0)).toBeLessThan(1920 / 2);
    expect(removals[0]).toMatchObject({
      kind: settings.id,
      text: expect.stringMatching(/^\d of 14 components$/),
    });
  });

  it.each(['bursts', 'published'])(
    'by the rule %s, works after an average reference and with a flat channel',
    (rule) => {
      const [clean, dirty] = [phase, added(phase, artefact)].map((raw) => {
        const { samples } = runStep({ id: 'reference' }, raw).signal;
        return {
          ...raw,
          channels: [...raw.channels, 'Cz'],
          samples: [...samples, samples[0].map(() => 4200.1)],
        };
      });
      const { signal, removals } = runStep({ ...settings, rule }, dirty);
      expect(removals[0].text).toMatch(/of 13 components/);
      expect(peakToPeak(signal.samples[14])).toBe(0);
      expect(
        peakToPeak(
          combine(
            phase.channels.map(() => 1),
            signal.samples.slice(0, 14),
          ),
        ),
      ).toBeLessThan(1e-6);
      if (rule === 'bursts') expect(score(clean, dirty, signal, artefact.spans).cut).toBeGreaterThan(4);
    },
  );

  it.each(['bursts', 'published'])(
    'by the rule %s, copes with signal that goes flat or is one source',
    (rule) => {
      const run = (change) =>
        runStep({ ...settings, rule, windowSec: 2 }, { ...phase, samples: phase.samples.map(change) });
      expect(run((x) => x.map(() => 7)).removals).toEqual([]);
      expect(run(() => phase.samples[0]).removals).toEqual([]);
      const { signal } = run((x) => x.slice(0, 1000).fill(0, 400));
      expect(Math.max(...signal.samples.map(peakToPeak))).toBeLessThan(
        2 * Math.max(...phase.samples.map(peakToPeak)),
      );
    },
  );
});

it('the published eye rule drops components from every window, also of clean signal', () => {
  const spansBy = (rule) =>
    runStep({ id: 'eyes', rule, windowSec: 10 }, phase).removals.map((removal) => [
      removal.startSample,
      endOf(removal),
    ]);
  expect(spansBy('published')).toEqual([
    [0, 1280],
    [640, 1920],
  ]);
  expect(spansBy('bursts')).toEqual([]);
});

// The first three of those who had no part in settling the constants; test/support/artefacts.js measures all of them.
// The median is judged, as even the quietest stretch of S10 has large artefacts, whose removal counts as an error.
describe.skipIf(!hasData)('on the EEG of DASPS', () => {
  let signals;
  beforeAll(() => {
    signals = ['S09', 'S10', 'S11'].map((code) => quietStretch(rawRecording(code)));
  });

  it.each([
    ['band-pass', drift, scoreFilter],
    ['notch', hum, scoreFilter],
    ['muscle', muscleBursts, scoreAfterBandPass],
    ['eyes', blinks, scoreAfterBandPass],
  ])('%s cuts its artefact fourfold and keeps the rest, in the median person', (id, artefactOf, measure) => {
    const scores = signals.map((raw, k) => measure({ id }, raw, artefactOf(raw, 100 + k)));
    const median = (key) =>
      quantileOf(
        scores.map((one) => one[key]),
        0.5,
      );
    expect(median('cut')).toBeGreaterThan(4);
    expect(median('meanCorrelation')).toBeGreaterThan(0.9);
  });
});
