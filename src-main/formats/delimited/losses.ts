// Finds lost samples from a packet counter and from row times, which may be times of arrival.
import { UserError } from '../../../src-shared/errors.ts';
import { countOf, isWords, say, type Words } from '../../../src-shared/messages/message.ts';
import type { OpenContext } from '../format.ts';
import { middleOf, stepsOf } from '../series.ts';
import type { Spool } from '../spool.ts';

const BLOCK_ROWS = 2 ** 16;
const MAX_WINDOW_ROWS = 2 ** 13;
const MAX_GAP_COUNT = 200_000;
const MAX_LOST_SEC = 7 * 24 * 3600;
/** A pause in arrival this short is not taken for a loss unless a counter shows one. */
const ARRIVAL_JITTER_SEC = 0.25;

export interface Clock {
  sampleRateHz: number;
  /** The lengths that the counter's cycle may have, shortest first. */
  cycles?: readonly number[];
  /** How far times may stray without a loss. `exact` times were computed, and are only rounded. */
  jitterSec?: number | 'exact';
}

/** `count` samples are missing before `row`. */
export interface Loss {
  row: number;
  count: number;
}

export interface Losses {
  losses: Loss[];
  /** By the times, losses included. NaN if they span too little to tell. */
  measuredRateHz: number;
  warnings: Words[];
}

/** The spool's first two columns hold the time in seconds and the counter, or NaN. */
function readClock(spool: Spool, startSample: number, wanted: number): Float64Array[] {
  return spool.read([0, 1], { startSample, sampleCount: Math.min(wanted, spool.rowCount - startSample) });
}

/** Null unless most rows advance it by the same one or two. */
function counterOf(values: Float64Array, cycles: readonly number[]): { step: number; cycle: number } | null {
  const steps = stepsOf([...values]);
  const step = middleOf(steps);
  const cycle = cycles.find(
    (length) => values.filter((value) => value >= length).length <= values.length / 1000,
  );
  // One that falls back by the same amount again and again has a cycle of its own.
  const falls = steps.filter((other) => other < 0);
  const fall = middleOf(falls);
  const ownCycle =
    falls.filter((other) => other === fall).length > Math.max(1, falls.length / 2) ? step - fall : Infinity;
  const share = steps.filter((other) => other === step).length / steps.length;
  return cycle && (step === 1 || step === 2) && share > 0.6
    ? { step, cycle: Math.min(cycle, ownCycle) }
    : null;
}

/**
 * A row's lag is its time less its place on the sample clock. Rows that were only held up are followed by a burst that
 * brings the lag back down, whereas after a loss it stays up. So the least lag after a pause is set against that before.
 */
export async function findLosses(spool: Spool, clock: Clock, tick: OpenContext['tick']): Promise<Losses> {
  const { sampleRateHz: rate, cycles, jitterSec = ARRIVAL_JITTER_SEC } = clock;
  const isExact = jitterSec === 'exact';
  const jitter = isExact ? 0.55 : jitterSec * rate;
  const windowRows = isExact ? 16 : Math.min(Math.ceil(2 * rate), MAX_WINDOW_ROWS / 4);
  const [firstTimes, firstCounts] = readClock(spool, 0, MAX_WINDOW_ROWS);
  const originSec = firstTimes.find(Number.isFinite) ?? NaN;
  // A spreadsheet can round every time to the same number.
  const hasTimes = firstTimes.some((time) => time > originSec);
  const counter = cycles ? counterOf(firstCounts, cycles) : null;

  const losses: Loss[] = [];
  const recentLags = new Float64Array(windowRows).fill(Infinity);
  let [lostCount, restartCount, setBackCount] = [0, 0, 0];
  let [lastTimeSec, lastCount] = [originSec, NaN];
  for (let start = 0; start < spool.rowCount; start += BLOCK_ROWS) {
    await tick(1);
    const [times, counts] = readClock(spool, start, BLOCK_ROWS + MAX_WINDOW_ROWS);
    const lagAt = (at: number): number => (times[at] - originSec) * rate - (start + at + lostCount);
    const riseAt = (at: number, pause: number): number => {
      const end = Math.min(times.length, at + Math.min(windowRows + (isExact ? 0 : pause), MAX_WINDOW_ROWS));
      let [before, after] = [Infinity, Infinity];
      for (const lag of recentLags) if (lag < before) before = lag;
      for (let ahead = at; ahead < end; ahead++) if (lagAt(ahead) < after) after = lagAt(ahead);
      // The file may end before the burst does.
      const isUnsettled = !isExact && times.length - at < rate && after - before < rate;
      return isUnsettled || !Number.isFinite(after - before) ? NaN : after - before;
    };

    for (let at = 0; at < Math.min(BLOCK_ROWS, times.length); at++) {
      const pause = hasTimes ? (times[at] - lastTimeSec) * rate - 1 : NaN;
      let skipped = 0;
      if (counter && counts[at] !== lastCount) {
        const advance = (counts[at] - lastCount + counter.cycle) % counter.cycle;
        skipped = Math.max(0, Math.round(advance / counter.step) - 1) || 0;
      }
      // A long counter that goes back far from its end has not wrapped.
      let isRestart =
        counter !== null && counter.cycle > 2 ** 10 && counts[at] < lastCount && skipped > 2 ** 10;
      if (isRestart) [skipped, restartCount] = [0, restartCount + 1];
      let lost = skipped;
      if (pause < -(isExact ? 2 : rate)) {
        if (isExact)
          throw new UserError(
            say`its times go back after ${countOf(start + at, 'sample')}, so it is not one recording. Save each part as a file of its own`,
          );
        setBackCount++;
        recentLags.fill(Infinity);
      } else if (hasTimes && (skipped > 0 || pause > jitter)) {
        const rise = riseAt(at, Math.max(0, pause || 0));
        if (!isRestart && skipped - rise > (counts[at] === 0 ? 0.1 : 0.5) * rate)
          [isRestart, restartCount] = [true, restartCount + 1];
        if (!counter || isRestart) lost = rise > jitter ? Math.round(rise) : 0;
        else {
          // The counter cannot show a loss of whole cycles, so those are taken from the times.
          const turn = Math.round(counter.cycle / counter.step);
          lost += turn * (Math.max(0, Math.floor((rise - skipped) / turn + 0.3)) || 0);
        }
      }
      // The signal is broken where the counter starts afresh, also if no time is missing.
      if (lost > 0 || isRestart) {
        losses.push({ row: start + at, count: lost });
        lostCount += lost;
        if (losses.length > MAX_GAP_COUNT || lostCount > MAX_LOST_SEC * rate)
          throw new UserError(
            say`its times or counter show more than ${MAX_GAP_COUNT.toLocaleString('en')} gaps or a week of them, so they cannot be believed`,
          );
      }
      recentLags[(start + at) % windowRows] = lagAt(at);
      if (!Number.isNaN(times[at])) lastTimeSec = times[at];
      lastCount = counts[at];
    }
  }

  const spanSec = lastTimeSec - originSec;
  const sampleCount = spool.rowCount + lostCount;
  const isMeasurable = setBackCount === 0 && spanSec > (isExact ? 100 / rate : 5);
  return {
    losses,
    measuredRateHz: isMeasurable ? (sampleCount - 1) / spanSec : NaN,
    warnings: [
      cycles &&
        !counter &&
        spool.rowCount > 2 &&
        say`The counter does not count rows, so short losses cannot be seen.`,
      restartCount > 0 && say`The counter starts afresh ${countOf(restartCount, 'time')}; each is a gap.`,
      setBackCount > 0 &&
        say`The times go back ${countOf(setBackCount, 'time')}; rows were kept in their order.`,
    ].filter((warning) => isWords(warning)),
  };
}
