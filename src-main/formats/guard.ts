// Behind every reader: says when what was read cannot be EEG, and when a flag had no effect.
import { VOLTAGE_UNITS, type ReadOptions } from '../../src-shared/api/reading.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { listed, say, type Words } from '../../src-shared/messages/message.ts';
import { range } from '../../src-shared/numbers.ts';
import { isUnstated, uvPerUnit } from './channels.ts';
import { chosenChannels } from './choose-channels.ts';
import type { RecordingFile } from './recording-file.ts';
import { middleOf, stepsOf } from './series.ts';

const WINDOW_SAMPLES = 1024;
const WINDOW_COUNT = 3;
const LEAST_SAMPLES = 32;
/** The median distance from the median. EEG has 3 to 30 µV, and an amplifier's own noise over 0.1. */
const LEAST_SPREAD_UV = 0.1;
/** The median step from one sample to the next. Hum on a loose electrode stays below it. */
const MOST_STEP_UV = 5000;
/** No amplifier has a range of 10 V. */
const MOST_LEVEL_UV = 1e7;

interface Look {
  level: number;
  spread: number;
  step: number;
  isRamp: boolean;
}

/** From windows at the start, middle and end, so that it costs the same for any length. Null for a flat channel. */
function looksOf(file: RecordingFile, indices: number[]): (Look | null)[] {
  const { sampleCount: total } = file.channels[indices[0]];
  const sampleCount = Math.min(total, WINDOW_SAMPLES);
  const starts = new Set(
    range(WINDOW_COUNT).map((at) => Math.floor((at * (total - sampleCount)) / (WINDOW_COUNT - 1))),
  );
  const windows = [...starts].map((startSample) => file.read(indices, { startSample, sampleCount }));
  return indices.map((_, at) => {
    const parts = windows.map((block) => [...block[at]].filter(Number.isFinite));
    const steps = parts.flatMap(stepsOf);
    const sizes = steps.map(Math.abs).filter((size) => size > 0);
    if (sizes.length < LEAST_SAMPLES) return null;
    const usual = middleOf(steps);
    const distances = parts.flatMap((values) => {
      const middle = middleOf(values);
      return values.map((value) => Math.abs(value - middle));
    });
    return {
      level: middleOf(parts.flat().map(Math.abs)),
      spread: middleOf(distances.filter((distance) => distance > 0)),
      step: middleOf(sizes),
      isRamp:
        usual !== 0 && steps.filter((step) => Math.abs(step / usual - 1) < 0.02).length > 0.9 * steps.length,
    };
  });
}

/** Of the middle channel, with its values multiplied by `factor`. */
function sizeOf(looks: Look[], factor: number): 'small' | 'sound' | 'large' {
  const middle = (key: 'level' | 'spread' | 'step'): number =>
    factor * middleOf(looks.map((look) => look[key]));
  if (middle('step') > MOST_STEP_UV || middle('level') > MOST_LEVEL_UV) return 'large';
  return middle('spread') < LEAST_SPREAD_UV ? 'small' : 'sound';
}

function sizeWarning(looks: Look[], uvPerValue: number): Words[] {
  const size = sizeOf(looks, 1);
  if (size === 'sound') return [];
  const spreadUv = middleOf(looks.map(({ spread }) => spread));
  const misfit = (unit: string): number =>
    Math.abs(Math.log((spreadUv * uvPerUnit(unit)!) / uvPerValue / 10));
  const [likely] = VOLTAGE_UNITS.filter(
    (unit) => sizeOf(looks, uvPerUnit(unit)! / uvPerValue) === 'sound',
  ).sort((a, b) => misfit(a) - misfit(b));
  const varies = Number(spreadUv.toPrecision(2));
  const finding =
    size === 'small'
      ? say`The signal is too small to be EEG: it varies by ${varies} µV.`
      : say`The signal is too large to be EEG: it varies by ${varies} µV.`;
  return [
    likely
      ? say`${finding} Its values may be in ${likely}, or be a converter’s counts. If they are in ${likely}, give that unit (${CONTROLS.unit}).`
      : say`${finding} The header may not fit the data, or the file may be damaged.`,
  ];
}

function rescaled(file: RecordingFile, factor: number): RecordingFile {
  return {
    ...file,
    readEeg: undefined,
    read: (indices, span) =>
      file
        .read(indices, span)
        .map((values, at) =>
          file.channels[indices[at]].kind === 'eeg' ? values.map((value) => value * factor) : values,
        ),
  };
}

/** A unit that is given overrules the file's own only where that makes EEG of what was none. */
export function guarded(file: RecordingFile, options: ReadOptions): RecordingFile {
  const { unit, sampleRateHz: givenHz } = options;
  const chosen = chosenChannels(file.channels, options);
  if (chosen.length === 0) return file;
  const { sampleRateHz, sampleCount } = file.channels[chosen[0]];
  const doubts: Words[] = [];
  if (givenHz !== undefined && givenHz !== sampleRateHz)
    doubts.push(
      say`The rate that was given (${CONTROLS.rate}) has no effect: the file states ${Number(sampleRateHz.toPrecision(7))} Hz.`,
    );
  if (chosen.length > Math.max(8, sampleCount))
    doubts.push(
      say`It has more channels than samples (${chosen.length} and ${sampleCount}). Rows and columns may be exchanged.`,
    );

  const all = sampleCount > 0 ? looksOf(file, chosen) : [];
  const ramps = chosen.filter((_, at) => all[at]?.isRamp).map((index) => file.channels[index].name);
  if (ramps.length > 0)
    doubts.push(
      say`These change by the same step throughout, like a counter or a clock, and are no EEG: ${listed(ramps)}. The columns may be shifted.`,
    );
  const looks = all.flatMap((look, at) => {
    const { kind, unit: own } = file.channels[chosen[at]];
    const uv = kind === 'eeg' ? 1 : uvPerUnit(isUnstated(own) ? (unit ?? '') : own);
    return look && !look.isRamp && uv
      ? { ...look, level: uv * look.level, spread: uv * look.spread, step: uv * look.step }
      : [];
  });
  const stated = file.eegUnit ?? 'µV';
  const isAllStated = chosen.every((index) => file.channels[index].kind === 'eeg');
  const factor = unit && isAllStated ? uvPerUnit(unit)! / uvPerUnit(stated)! : 1;
  if (factor !== 1 && looks.length > 0 && sizeOf(looks, 1) !== 'sound' && sizeOf(looks, factor) === 'sound') {
    doubts.push(
      say`The file states ${stated}, which gives no EEG. Its values were read as ${unit!}, as asked.`,
    );
    return { ...rescaled(file, factor), doubts };
  }
  if (factor !== 1)
    doubts.push(say`The unit that was given (${CONTROLS.unit}) has no effect: the file states ${stated}.`);
  if (looks.length > 0) doubts.push(...sizeWarning(looks, uvPerUnit(stated)!));
  return { ...file, doubts };
}
