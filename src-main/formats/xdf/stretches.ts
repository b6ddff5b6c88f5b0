// Splits a stream at its breaks, and fits a line to the jittered time stamps of each stretch.
import { countOf, say, type Words } from '../../../src-shared/messages/message.ts';
import { sum } from '../../../src-shared/numbers.ts';
import { checkGapCount } from '../events.ts';
import type { Interval } from '../recording-file.ts';

const BLOCK_SAMPLES = 2 ** 16;
const LEAST_BREAK_SEC = 0.25;
const LEAST_BREAK_SAMPLES = 5;
const CATCH_UP_SEC = 2;
/** A longer step is a change of clock, such as from time since start-up to Unix time. */
const MAX_BREAK_SEC = 24 * 3600;
const RATE_TOLERANCE = 0.005;

export interface Stamps {
  count: number;
  sampleRateHz: number;
  /** The times of samples `first` up to, but not including, `end`. */
  read(first: number, end: number): Float64Array;
}

export interface Stretch {
  sampleCount: number;
  /** On the recorder's clock. */
  startSec: number;
  periodSec: number;
  /** From the first sample, on the clock of the samples. */
  onsetSec: number;
}

/** Samples that were only held up catch up again. After lost ones, even the promptest stamp stays late. */
function staysShifted(stamps: Stamps, stretchStart: number, sample: number, leastSec: number): boolean {
  const reach = Math.ceil(CATCH_UP_SEC * stamps.sampleRateHz);
  const promptest = (first: number, end: number): number =>
    stamps
      .read(first, end)
      .reduce((least, sec, i) => Math.min(least, sec - (first + i) / stamps.sampleRateHz), Infinity);
  const before = promptest(Math.max(stretchStart, sample - reach), sample);
  return Math.abs(promptest(sample, Math.min(stamps.count, sample + reach)) - before) > leastSec;
}

async function findStarts(stamps: Stamps, tick: (doneFraction: number) => Promise<void>): Promise<number[]> {
  const leastSec = Math.max(LEAST_BREAK_SEC, LEAST_BREAK_SAMPLES / stamps.sampleRateHz);
  const starts = [0];
  let stepCount = 0;
  for (let first = 0; first < stamps.count; first += BLOCK_SAMPLES) {
    await tick(first / stamps.count);
    const times = stamps.read(first, Math.min(stamps.count, first + BLOCK_SAMPLES + 1));
    for (let i = 1; i < times.length; i++) {
      if (Math.abs(times[i] - times[i - 1]) <= leastSec) continue;
      if (++stepCount % 256 === 0) await tick(first / stamps.count);
      if (staysShifted(stamps, starts.at(-1)!, first + i, leastSec))
        checkGapCount(starts.push(first + i) - 1);
    }
  }
  return starts;
}

function fitLine(stamps: Stamps, first: number, end: number): Omit<Stretch, 'onsetSec'> {
  const sampleCount = end - first;
  const middle = (sampleCount - 1) / 2;
  const [originSec] = stamps.read(first, first + 1);
  let total = 0;
  let moment = 0;
  for (let done = 0; done < sampleCount; done += BLOCK_SAMPLES) {
    const times = stamps.read(first + done, Math.min(end, first + done + BLOCK_SAMPLES));
    for (let i = 0; i < times.length; i++) {
      total += times[i] - originSec;
      moment += (times[i] - originSec) * (done + i - middle);
    }
  }
  const slope = (12 * moment) / (sampleCount ** 3 - sampleCount);
  // One sample, or stamps that stand still, give no slope.
  const periodSec = slope > 1e-9 ? slope : 1 / stamps.sampleRateHz;
  return { sampleCount, periodSec, startSec: originSec + total / sampleCount - middle * periodSec };
}

function endOf({ startSec, sampleCount, periodSec }: Stretch): number {
  return startSec + sampleCount * periodSec;
}

export async function findStretches(
  stamps: Stamps,
  tick: (doneFraction: number) => Promise<void>,
  warnings: Words[],
): Promise<{ stretches: Stretch[]; gaps: Interval[] }> {
  const { sampleRateHz } = stamps;
  const starts = await findStarts(stamps, tick);
  const stretches: Stretch[] = [];
  const gaps: Interval[] = [];
  let lostCount = 0;
  let jumpCount = 0;
  starts.forEach((first, index) => {
    const line = fitLine(stamps, first, starts.at(index + 1) ?? stamps.count);
    if (index > 0) {
      const pauseSec = line.startSec - endOf(stretches[index - 1]);
      const isJump = pauseSec < 0 || pauseSec > MAX_BREAK_SEC;
      if (isJump) jumpCount++;
      const count = isJump ? 1 : Math.max(1, Math.round(pauseSec * sampleRateHz));
      gaps.push({ onsetSec: (first + lostCount) / sampleRateHz, durationSec: count / sampleRateHz });
      lostCount += count;
    }
    stretches.push({ ...line, onsetSec: (first + lostCount) / sampleRateHz });
  });
  if (jumpCount > 0)
    warnings.push(
      say`Its time stamps jump ${countOf(jumpCount, 'time')}. The samples were kept in order, with a gap of one sample at each jump. Check the markers that follow.`,
    );
  const measuredHz =
    stamps.count / sum(stretches.map(({ sampleCount, periodSec }) => sampleCount * periodSec));
  if (Math.abs(measuredHz / sampleRateHz - 1) > RATE_TOLERANCE)
    warnings.push(
      say`Its time stamps give ${measuredHz.toFixed(2)} Hz instead of ${sampleRateHz} Hz, so samples were lost or the stated rate is wrong. The stated rate was used, and markers were put at the samples of their time.`,
    );
  return { stretches, gaps };
}

/** Takes one stream's times in order, and gives each its onset among the samples and its distance from them. */
export function placer(
  stretches: readonly Stretch[],
  sampleRateHz: number,
): (sec: number) => { onsetSec: number; outsideSec: number } {
  let index = 0;
  let lastSec = -Infinity;
  return (sec) => {
    const distance = (at: number): number =>
      stretches[at] ? Math.max(0, stretches[at].startSec - sec, sec - endOf(stretches[at])) : Infinity;
    // Where a clock was set back, two stretches hold the same times, and the markers' own step back tells them apart.
    if (sec < lastSec && distance(index + 1) === 0) index++;
    lastSec = sec;
    while (distance(index + 1) < distance(index)) index++;
    while (distance(index - 1) < distance(index)) index--;
    const { startSec, periodSec, onsetSec } = stretches[index];
    const withinSec = Math.min(Math.max(sec, startSec), endOf(stretches[index]));
    return {
      onsetSec: onsetSec + (withinSec - startSec) / periodSec / sampleRateHz + (sec - withinSec),
      outsideSec: distance(index),
    };
  };
}
