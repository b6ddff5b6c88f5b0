// What the heart and the skin did in some periods. Variables, features, summaries and `heart` all take it from here.
import { say } from '../messages/message.ts';
import { firstPassing, sum } from '../numbers.ts';
import type { Span } from '../signal/signal.ts';
import {
  periodOf,
  runsWithin,
  STREAM_KINDS,
  type Period,
  type StreamRun,
  type StreamSignal,
} from '../signal/stream.ts';
import { beatsOf, isOfHeart, type BeatEdits, type Beats } from './beats.ts';
import { intervalsOf } from './peaks.ts';
import { skinOf, type Skin } from './skin.ts';
import { bandPowers, timeMeasures } from './variability.ts';

/** `leastSec` is the shortest time that it means anything over (Task Force 1996; Munoz et al. 2015). */
export const BODY_MEASURES = {
  meanBpm: { title: say`Heart rate`, unit: 'bpm', leastSec: 2, decimals: 1 },
  rmssdMs: { title: say`RMSSD`, unit: 'ms', leastSec: 10, decimals: 1 },
  sdnnMs: { title: say`SDNN`, unit: 'ms', leastSec: 30, decimals: 1 },
  pnn50: { title: say`pNN50`, unit: '%', leastSec: 30, decimals: 1 },
  lfMs2: { title: say`LF power`, unit: 'ms²', leastSec: 120, decimals: 0 },
  hfMs2: { title: say`HF power`, unit: 'ms²', leastSec: 60, decimals: 0 },
  skinLevelUs: { title: say`Skin conductance level`, unit: 'µS', leastSec: 1, decimals: 2 },
  skinResponsesPerMin: { title: say`Skin responses`, unit: '/min', leastSec: 10, decimals: 1 },
  skinResponseUs: { title: say`Size of skin responses`, unit: 'µS', leastSec: 10, decimals: 2 },
};
export type BodyMeasure = keyof typeof BODY_MEASURES;
export const BODY_MEASURE_IDS = Object.keys(BODY_MEASURES) as BodyMeasure[];
export const isOfSkin = (id: BodyMeasure): boolean => id.startsWith('skin');

/** One that cannot be given is absent. */
export type BodyMeasures = Partial<Record<BodyMeasure, number>>;

export interface Body {
  beats: Beats;
  /** From a sensor that sends no beats. */
  rates: StreamRun[];
  skin: Skin[];
}

/** The time before the first beat and after the last is not held against a period. */
const EDGE_SEC = 2.5;
const LEAST_SHARE = 0.25;

export const MEASURED_KINDS = STREAM_KINDS.filter((kind) => isOfHeart({ kind }) || kind === 'eda');

export function bodyOf(signals: readonly StreamSignal[], edits?: BeatEdits): Body {
  return {
    beats: beatsOf(signals, edits),
    rates: signals.find(({ header }) => header.kind === 'rate')?.runs ?? [],
    skin: skinOf(signals),
  };
}

function meanOver(
  runs: readonly StreamRun[],
  periods: readonly Period[],
  least = -Infinity,
): { mean: number; heldSec: number } {
  let [total, count] = [0, 0];
  for (const { block } of periods.flatMap((period) => runsWithin(runs, period)))
    for (const value of block[0])
      if (value > least) {
        total += value;
        count++;
      }
  return { mean: total / count, heldSec: count > 0 ? count / runs[0].sampleRateHz : 0 };
}

/** The intervals that lie within the periods, in ms. Periods that touch are one. */
function intervalsWithin({ stretches }: Beats, periods: readonly Period[]): number[][] {
  const whole: Period[] = [];
  for (const period of periods)
    if (whole.at(-1)?.toSec === period.fromSec) whole.at(-1)!.toSec = period.toSec;
    else whole.push({ ...period });
  return whole.flatMap(({ fromSec, toSec }) =>
    stretches.flatMap((beats) => {
      const [from, to] = [fromSec, toSec].map((sec) => firstPassing(beats.length, (at) => beats[at] >= sec));
      const own = beats.slice(from, to);
      return own.length > 1 ? [intervalsOf(own).map((sec) => 1000 * sec)] : [];
    }),
  );
}

export function measuresOver({ beats, rates, skin }: Body, periods: readonly Period[]): BodyMeasures {
  const lengthSec = sum(periods.map(({ fromSec, toSec }) => toSec - fromSec));
  const measures: BodyMeasures = {};
  const isEnough = (id: BodyMeasure, heldSec: number): boolean =>
    heldSec >= LEAST_SHARE * lengthSec &&
    Math.min(lengthSec + 0.05, heldSec + EDGE_SEC) >= BODY_MEASURES[id].leastSec;
  const give = (heldSec: number, values: BodyMeasures): void => {
    for (const id of BODY_MEASURE_IDS)
      if (Number.isFinite(values[id]) && isEnough(id, heldSec)) measures[id] = values[id];
  };

  const stated = meanOver(rates, periods, 0);
  give(stated.heldSec, { meanBpm: stated.mean });
  const intervals = intervalsWithin(beats, periods);
  const heldSec = sum(intervals.map(sum)) / 1000;
  if (intervals.length > 0) give(heldSec, timeMeasures(intervals));
  if (isEnough('hfMs2', heldSec)) give(heldSec, bandPowers(intervals.flat()));

  const level = meanOver(
    skin.map(({ run }) => run),
    periods,
  );
  const sizesUs = skin
    .flatMap(({ responses }) => responses)
    .flatMap(({ sec, sizeUs }) =>
      periods.some(({ fromSec, toSec }) => sec >= fromSec && sec < toSec) ? sizeUs : [],
    );
  give(level.heldSec, {
    skinLevelUs: level.mean,
    skinResponsesPerMin: (60 * sizesUs.length) / level.heldSec,
    skinResponseUs: sum(sizesUs) / sizesUs.length,
  });
  return measures;
}

/** Of a whole recording, and of each of its phases. */
export function measuresOfRecording(
  body: Body,
  {
    sampleCount,
    sampleRateHz,
    phases,
  }: { sampleCount: number; sampleRateHz: number; phases: readonly Span[] },
): { whole: BodyMeasures; phases: BodyMeasures[] } {
  const over = (span: Span): BodyMeasures => measuresOver(body, [periodOf(span, sampleRateHz)]);
  return { whole: over({ startSample: 0, sampleCount }), phases: phases.map(over) };
}
