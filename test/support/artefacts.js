// Known artefacts to add to real EEG, and the measure of how well a cleaning step takes them out again.
// Run this file to print the figures.
import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { edf } from '../../src-main/formats/edf/read-edf.ts';
import { eegViewOf } from '../../src-main/formats/eeg-view.ts';
import { SIGNAL_STEPS } from '../../src-shared/cleaning/steps/index.ts';
import { argMax, range, sum } from '../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../src-shared/random.ts';
import { filterFir, mneFirTaps } from '../../src-shared/signal/fir.ts';
import { positionOf } from '../../src-shared/signal/positions.ts';
import {
  correlationOf,
  meanOf,
  peakToPeak,
  quantileOf,
  varianceOf,
} from '../../src-shared/signal/statistics.ts';
import { daspsFile, dataPath } from './data.js';

const QUIET_SEC = 30;
/** The usual limit for rejecting EEG by amplitude. */
const LIMIT_UV = 100;

export function runStep(settings, signal) {
  const step = SIGNAL_STEPS.find(({ schema }) => schema.shape.id.value === settings.id);
  const full = step.schema.parse(settings);
  step.check(full, signal);
  return step.apply(full, signal);
}

/** The raw signal of a DASPS participant (`S02`) or of an eegmat one at rest (`Subject02`). */
export async function rawRecording(code) {
  const name = `eegmat/${code}_1.edf`;
  const bytes = code.startsWith('Subject')
    ? Buffer.from(
        unzipSync(readFileSync(dataPath('eegmat.zip')), { filter: (file) => file.name === name })[name],
      )
    : daspsFile(`/${code}.edf`);
  const read = (position, length) => bytes.subarray(position, position + length);
  const view = eegViewOf(
    await edf.open({ name: code, size: bytes.length, read, close() {} }, { options: {}, async tick() {} }),
  );
  const block = view.read({ startSample: 0, sampleCount: view.sampleCount });
  const channels = view.channels.filter(positionOf);
  const samples = channels.map((site) => Float64Array.from(block[view.channels.indexOf(site)]));
  return { channels, sampleRateHz: view.sampleRateHz, samples };
}

/** The 30 s whose largest range within a second, on any channel, is smallest. */
export function quietStretch(signal) {
  const second = (channel, at, count = 1) =>
    channel.subarray(at * signal.sampleRateHz, (at + count) * signal.sampleRateHz);
  const ranges = range(Math.floor(signal.samples[0].length / signal.sampleRateHz)).map((at) =>
    Math.max(...signal.samples.map((channel) => peakToPeak(second(channel, at)))),
  );
  const start = argMax(
    range(ranges.length - QUIET_SEC + 1).map((at) => -Math.max(...ranges.slice(at, at + QUIET_SEC))),
  );
  return { ...signal, samples: signal.samples.map((channel) => second(channel, start, QUIET_SEC)) };
}

export function added(signal, artefact) {
  return {
    ...signal,
    samples: signal.samples.map((channel, c) => channel.map((uv, i) => uv + artefact.samples[c][i])),
  };
}

/** One event in every 5 s, at a random time. `sourcesOf(sampleCount, random)` gives its sources. */
function events({ channels, sampleRateHz, samples }, seed, [shortestSec, longestSec], sourcesOf) {
  const random = seededRandom(seed);
  const result = samples.map((channel) => new Float64Array(channel.length));
  const spans = range(Math.floor(samples[0].length / sampleRateHz / 5)).map((slot) => {
    const startSample = Math.round((5 * slot + 1 + 2 * random()) * sampleRateHz);
    const sampleCount = Math.round((shortestSec + (longestSec - shortestSec) * random()) * sampleRateHz);
    for (const { site, reach, wave } of sourcesOf(sampleCount, random)) {
      const distances = channels.map((name) =>
        Math.hypot(...positionOf(name).map((x, k) => x - positionOf(site)[k])),
      );
      distances.forEach((distance, c) => {
        const gain = Math.exp((Math.min(...distances) - distance) / reach);
        wave.forEach((uv, i) => (result[c][startSample + i] += gain * uv));
      });
    }
    return { startSample, sampleCount };
  });
  return { channels, sampleRateHz, samples: result, spans };
}

/** 100 to 200 µV on the nearest electrode for 0.25 to 0.4 s, closing faster than opening. */
export function blinks(signal, seed) {
  return events(signal, seed, [0.25, 0.4], (count, random) => {
    const peakUv = 100 + 100 * random();
    const wave = new Float64Array(count).map((_, i) => peakUv * Math.sin(Math.PI * (i / count) ** 0.75) ** 2);
    return [{ site: 'Nz', reach: 0.5, wave }];
  });
}

/** Both temples and a third place at once: independent noise of 20 to 60 Hz and 20 to 40 µV RMS, for 0.5 to 1.5 s. */
export function muscleBursts(signal, seed) {
  const taps = mneFirTaps(20, 60, signal.sampleRateHz);
  return events(signal, seed, [0.5, 1.5], (count, random) =>
    ['T7', 'T8', ['F7', 'F8', 'O1', 'O2'][Math.floor(4 * random())]].map((site) => {
      const noise = filterFir(
        new Float64Array(count).map(() => gaussian(random)),
        taps,
      );
      const gain = (20 + 20 * random()) / Math.sqrt(varianceOf(noise));
      const fade = (i) => Math.min(1, Math.min(i, count - 1 - i) / (0.1 * signal.sampleRateHz));
      return { site, reach: 0.4, wave: noise.map((value, i) => gain * fade(i) * value) };
    }),
  );
}

/** A sine that swells and fades over the middle third, with its own size and phase on each channel. */
function swell({ channels, sampleRateHz, samples }, seed, frequencyHz, peakUv) {
  const random = seededRandom(seed);
  const third = Math.floor(samples[0].length / 3);
  const waves = samples.map((channel) => {
    const [sizeUv, phase] = [peakUv * (0.5 + random() / 2), 2 * Math.PI * random()];
    const envelope = (i) => (i < third || i >= 2 * third ? 0 : Math.sin((Math.PI * i) / third) ** 2);
    return channel.map(
      (_, i) => sizeUv * envelope(i) * Math.sin((2 * Math.PI * frequencyHz * i) / sampleRateHz + phase),
    );
  });
  return { channels, sampleRateHz, samples: waves, spans: [{ startSample: third, sampleCount: third }] };
}

/** 1 within 0.5 s of a span. */
function nearness({ sampleRateHz, samples }, spans) {
  const near = new Uint8Array(samples[0].length);
  for (const { startSample, sampleCount } of spans)
    near.fill(1, Math.max(0, startSample - sampleRateHz / 2), startSample + sampleCount + sampleRateHz / 2);
  return near;
}

/**
 * 1 within 0.5 s of where any channel passes the limit, before anything is added or cleaned. There the recording has an
 * artefact of its own and is no ground truth. The band starts at 1 Hz, so that blinks keep their size.
 */
function ownArtefacts(raw) {
  const { samples } = runStep({ id: 'band-pass', lowHz: 1 }, raw).signal;
  const beyond = range(samples[0].length).filter((i) => samples.some((x) => Math.abs(x[i]) > LIMIT_UV));
  return nearness(
    raw,
    beyond.map((startSample) => ({ startSample, sampleCount: 1 })),
  );
}

function errorIn(signal, truth, near) {
  return sum(
    signal.samples.map((channel, c) =>
      channel.reduce((total, uv, i) => total + near[i] * (uv - truth.samples[c][i]) ** 2, 0),
    ),
  );
}

/**
 * `cut` is the power of the difference from the clean signal around the artefacts, before over after, so EEG lost
 * there counts against the step. The correlations with the clean signal are per channel, over 0.5 s from any artefact.
 * Samples marked in `leftOut` count in neither.
 */
export function score(clean, dirty, cleaned, spans, leftOut = []) {
  const near = nearness(clean, spans).map((value, i) => (leftOut[i] ? 0 : value));
  const far = (channel) => channel.filter((_, i) => !near[i] && !leftOut[i]);
  const correlations = clean.samples.map((channel, c) =>
    correlationOf(far(channel), far(cleaned.samples[c])),
  );
  return {
    cut: errorIn(dirty, clean, near) / errorIn(cleaned, clean, near),
    meanCorrelation: meanOf(correlations),
    leastCorrelation: Math.min(...correlations),
  };
}

/**
 * Adds the artefact to raw signal, then runs the band-pass and the step, as a recipe does. The score leaves out the
 * recording's own artefacts. `whole` is the score with them, in which their removal counts as error.
 */
export function scoreAfterBandPass(settings, raw, artefact, lowHz = 4) {
  const [clean, dirty] = [raw, added(raw, artefact)].map(
    (x) => runStep({ id: 'band-pass', lowHz }, x).signal,
  );
  const cleaned = runStep(settings, dirty).signal;
  const leftOut = ownArtefacts(raw);
  return {
    ...score(clean, dirty, cleaned, artefact.spans, leftOut),
    keptShare: 1 - sum([...leftOut]) / leftOut.length,
    whole: score(clean, dirty, cleaned, artefact.spans),
  };
}

/** Drift or hum against a filter, on signal that has been through that filter already and so has none of its own. */
export function scoreFilter(settings, raw, artefact) {
  const clean = runStep(settings, raw).signal;
  const dirty = added(clean, artefact);
  return score(clean, dirty, runStep(settings, dirty).signal, artefact.spans);
}

export const drift = (signal, seed) => swell(signal, seed, 0.3, 200);
export const hum = (signal, seed) => swell(signal, seed, 50, 40);

export const meetsTarget = ({ cut, meanCorrelation }) => cut >= 4 && meanCorrelation >= 0.9;

/** All but the first eight, on whom the constants were settled. A person's seed is 100 plus their place here. */
export const DASPS_PEOPLE = range(15).map((k) => `S${String(9 + k).padStart(2, '0')}`);

function summaryOf(scores, codes) {
  const spread = (key) =>
    [0, 0.5].map((share) =>
      quantileOf(
        scores.map((one) => one[key]),
        share,
      ).toPrecision(3),
    );
  const keys = Object.keys(scores[0]).filter((key) => key !== 'whole');
  const misses = codes.filter((_, k) => !meetsTarget(scores[k]));
  return `${keys.map((key) => `${key} ${spread(key).join(' / ')}`).join(', ')}, ${misses.length} missed ${misses.join(' ')}`;
}

async function printFigures() {
  const groups = {
    DASPS: DASPS_PEOPLE,
    eegmat: range(12).map((k) => `Subject${12 + 2 * k}`),
  };
  const trials = [
    [{ id: 'band-pass' }, drift, scoreFilter],
    [{ id: 'notch' }, hum, scoreFilter],
    [{ id: 'muscle' }, muscleBursts, scoreAfterBandPass],
    [{ id: 'muscle', rule: 'published' }, muscleBursts, scoreAfterBandPass],
    [{ id: 'eyes' }, blinks, scoreAfterBandPass],
    [{ id: 'eyes', method: 'sobi' }, blinks, scoreAfterBandPass],
    [{ id: 'eyes', rule: 'published' }, blinks, scoreAfterBandPass],
    [{ id: 'eyes' }, blinks, scoreAfterBandPass, 1],
  ];
  for (const [group, codes] of Object.entries(groups)) {
    const signals = (await Promise.all(codes.map(rawRecording))).map((raw) => quietStretch(raw));
    console.log(`${group}, ${codes.length} people, worst / median`);
    for (const [settings, artefactOf, measure, lowHz] of trials) {
      const scores = signals.map((raw, k) => measure(settings, raw, artefactOf(raw, 100 + k), lowHz));
      const name = Object.values(settings).join(' ') + (lowHz ? ` from ${lowHz} Hz` : '');
      console.log(`  ${name}: ${summaryOf(scores, codes)}`);
      if (scores[0].whole)
        console.log(
          `    whole: ${summaryOf(
            scores.map(({ whole }) => whole),
            codes,
          )}`,
        );
    }
  }
}

if (import.meta.main) await printFigures();
