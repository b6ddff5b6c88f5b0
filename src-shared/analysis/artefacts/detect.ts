// Plain rules for what a reviewer should look at. They suggest, and never decide.
import { stock } from '../../messages/message.ts';
import { filterZeroPhase, highPass, lowPass, notch } from '../../signal/biquad.ts';
import { endOf, type Montage, type SampleBlock, type Span } from '../../signal/signal.ts';
import { extremesOf, meanOf, quantileOf } from '../../signal/statistics.ts';

export interface Artefact extends Span {
  text: 'Blink' | 'Muscle' | 'Flat' | 'Railed';
  channels: string[];
}

const FLAT_SEC = 0.5;
const RAILED_SEC = 0.1;
/** A quiet channel with coarse steps repeats its extremes too. */
const RAILED_SPAN_UV = 100;
/** No electrode sits still at such an offset, unless its amplifier is at the end of its range. */
const RAILED_LEVEL_UV = 100_000;

/** The Muse's reference is on the forehead, so its blinks show behind the ears. */
const NEAR_EYES = /^(Fp[12z]|AF[3478z]|TP(9|10))$/;
const BLINK_UV = 40;
const BLINK_DEVIATIONS = 3.5;
const BLINK_WIDTH_SEC = [0.04, 0.4];
/** The lid moves for longer than the wave is above half its height. */
const BLINK_MARGIN_SEC = 0.15;
/** Of a normal distribution: its SD over the median of its absolute values. */
const SD_PER_MEDIAN = 1.4826;

const MUSCLE_FROM_HZ = 20;
const MUSCLE_WINDOW_SEC = 0.25;
const MUSCLE_UV = 10;
const MUSCLE_RATIO = 2;

function runsWhere(count: number, holds: (index: number) => boolean): Span[] {
  const runs: Span[] = [];
  for (let index = 0; index < count; index++) {
    const startSample = index;
    while (index < count && holds(index)) index++;
    if (index > startSample) runs.push({ startSample, sampleCount: index - startSample });
  }
  return runs;
}

/** Joins those that overlap or touch, where `belongs` agrees. */
export function merged(
  artefacts: readonly Artefact[],
  belongs: (a: Artefact, b: Artefact) => boolean,
): Artefact[] {
  const all: Artefact[] = [];
  let open: Artefact[] = [];
  for (const next of artefacts.toSorted((a, b) => a.startSample - b.startSample)) {
    open = open.filter((one) => endOf(one) >= next.startSample);
    const earlier = open.find((one) => one.text === next.text && belongs(one, next));
    if (earlier) {
      earlier.sampleCount = Math.max(endOf(earlier), endOf(next)) - earlier.startSample;
      earlier.channels = [...new Set([...earlier.channels, ...next.channels])];
    } else open.push(all[all.push({ ...next }) - 1]);
  }
  return all;
}

function stuck(valuesUv: Float32Array, sampleRateHz: number): Omit<Artefact, 'channels'>[] {
  const { min, max } = extremesOf(valuesUv.filter(Number.isFinite));
  return runsWhere(valuesUv.length - 1, (i) => valuesUv[i] === valuesUv[i + 1]).flatMap(
    ({ startSample, sampleCount }) => {
      const levelUv = valuesUv[startSample];
      const isRailed =
        Math.abs(levelUv) >= RAILED_LEVEL_UV ||
        (max - min > RAILED_SPAN_UV && (levelUv === min || levelUv === max));
      if (sampleCount < Math.max(2, (isRailed ? RAILED_SEC : FLAT_SEC) * sampleRateHz)) return [];
      return { startSample, sampleCount: sampleCount + 1, text: isRailed ? stock('Railed') : stock('Flat') };
    },
  );
}

function blinks(valuesUv: Float32Array, sampleRateHz: number): Span[] {
  const slowUv = filterZeroPhase(valuesUv, [highPass(1, sampleRateHz), lowPass(7, sampleRateHz)]);
  const sizesUv = slowUv.map(Math.abs);
  const leastUv = Math.max(
    BLINK_UV,
    BLINK_DEVIATIONS * SD_PER_MEDIAN * quantileOf(sizesUv.filter(Number.isFinite), 0.5),
  );
  const margin = Math.round(BLINK_MARGIN_SEC * sampleRateHz);
  return runsWhere(sizesUv.length, (i) => sizesUv[i] > leastUv).flatMap((run) => {
    const halfUv = extremesOf(sizesUv.subarray(run.startSample, endOf(run))).max / 2;
    let from = run.startSample + sizesUv.subarray(run.startSample, endOf(run)).indexOf(2 * halfUv);
    let to = from;
    while (sizesUv[from - 1] > halfUv) from--;
    while (sizesUv[to] > halfUv) to++;
    const widthSec = (to - from) / sampleRateHz;
    if (widthSec < BLINK_WIDTH_SEC[0] || widthSec > BLINK_WIDTH_SEC[1]) return [];
    const startSample = Math.max(0, from - margin);
    return { startSample, sampleCount: Math.min(sizesUv.length, to + margin) - startSample };
  });
}

function bursts(valuesUv: Float32Array, sampleRateHz: number): Span[] {
  if (sampleRateHz < 4 * MUSCLE_FROM_HZ) return [];
  const edge = highPass(MUSCLE_FROM_HZ, sampleRateHz);
  const squares = filterZeroPhase(valuesUv, [
    edge,
    edge,
    notch(50, sampleRateHz),
    notch(60, sampleRateHz),
  ]).map((value) => value * value);
  const step = Math.round((MUSCLE_WINDOW_SEC * sampleRateHz) / 2);
  const rmsUv = Float64Array.from({ length: Math.max(0, Math.floor(squares.length / step) - 1) }, (_, at) =>
    Math.sqrt(meanOf(squares.subarray(at * step, (at + 2) * step))),
  );
  const leastUv = Math.max(MUSCLE_UV, MUSCLE_RATIO * quantileOf(rmsUv.filter(Number.isFinite), 0.5));
  // A single spike fills two windows, as they overlap by half.
  return runsWhere(rmsUv.length, (at) => rmsUv[at] > leastUv)
    .filter(({ sampleCount }) => sampleCount > 2)
    .map(({ startSample, sampleCount }) => ({
      startSample: startSample * step,
      sampleCount: (sampleCount + 1) * step,
    }));
}

/** In unbroken signal, long enough for most of it to be clean. Flat and railed ones are on one channel each. */
export function detectArtefacts(block: SampleBlock, { channels, sampleRateHz }: Montage): Artefact[] {
  const find = (text: Artefact['text'], names: string[], detect: typeof blinks): Artefact[] =>
    merged(
      names.flatMap((name) =>
        detect(block[channels.indexOf(name)], sampleRateHz).map((span) => ({
          ...span,
          text,
          channels: [name],
        })),
      ),
      () => true,
    );
  const frontal = channels.filter((name) => NEAR_EYES.test(name));
  const watched = frontal.length > 0 ? frontal : channels;
  return [
    // A blink shows on both sides, so a wave on one channel alone is something else.
    ...find(stock('Blink'), watched, blinks).filter(
      (blink) => blink.channels.length >= Math.min(2, watched.length),
    ),
    ...find('Muscle', channels, bursts),
    ...channels.flatMap((name, index) =>
      stuck(block[index], sampleRateHz).map((one) => ({ ...one, channels: [name] })),
    ),
  ];
}
