// What the pacer shows beside itself: the heart's swing over each breath, or the share of alpha.
import type { VisitStatus } from '../../src-shared/api/types.ts';
import { endOf, joinBlocks, type Montage, type SampleBlock } from '../../src-shared/signal/signal.ts';
import { bandPower, welch, type Band } from '../../src-shared/signal/spectrum.ts';
import { meanOf } from '../../src-shared/signal/statistics.ts';
import { elapsedSec } from '../../src-shared/study/run/run-state.ts';
import { HeartMonitor } from './heart-monitor.ts';

const ALPHA_WINDOW_SEC = 2;
const band = (lowHz: number, highHz: number): Band => ({ name: '', lowHz, highHz });
const [ALPHA, WHOLE, SLOW, FAST] = [band(8, 13), band(4, 30), band(1, 4), band(20, 40)];
/** As RMS. Blinks and movement are slow, and muscle is fast. */
const LIMITS_UV = { slow: 30, fast: 15, least: 0.5 };
/** Of all channels. One loose electrode at the front must not freeze it for good. */
const MAX_BAD_SHARE = 0.25;
const AT_THE_BACK = /^(O|P|TP)/i;

/** In percent of 4 to 30 Hz, at the back of the head if there are electrodes there. Null for an artefact. */
export function alphaShare(block: SampleBlock, { channels, sampleRateHz }: Montage): number | null {
  const shares = block.map((values) => {
    const spectrum = welch(values, sampleRateHz, values.length);
    if (!spectrum) return NaN;
    const [alpha, whole, slow, fast] = [ALPHA, WHOLE, SLOW, FAST].map((one) => bandPower(spectrum, one));
    const isGood = whole > LIMITS_UV.least ** 2 && slow < LIMITS_UV.slow ** 2 && fast < LIMITS_UV.fast ** 2;
    return isGood ? (100 * alpha) / whole : NaN;
  });
  const back = shares.filter((_, at) => AT_THE_BACK.test(channels[at]));
  const share = meanOf(back.length > 0 ? back : shares);
  return Number.isNaN(share) || shares.filter(Number.isNaN).length > MAX_BAD_SHARE * shares.length
    ? null
    : share;
}

export class Feedback {
  #blocks: SampleBlock[] = [];
  #startSample: number | null = null;
  #doneCount = 0;

  /** Takes the block that has just been added. Undefined unless a new value is due, and null if it cannot be trusted. */
  next(
    visit: VisitStatus,
    block: SampleBlock,
    montage: Montage,
    heart: HeartMonitor,
  ): number | null | undefined {
    const { plan, state, sampleCount } = visit;
    const step = plan.steps[state.stepIndex];
    const pacer = step.kind === 'timed' && state.phaseStartSample !== null && step.pacer;
    if (!pacer || pacer.feedback === 'none') return;
    const isAlpha = pacer.feedback === 'alpha';
    if (isAlpha ? montage.channels.length === 0 : !heart.health) return;
    if (this.#startSample !== state.phaseStartSample)
      [this.#startSample, this.#doneCount, this.#blocks] = [state.phaseStartSample, 0, []];
    if (isAlpha) this.#blocks.push(block);
    const everySec = isAlpha ? ALPHA_WINDOW_SEC : 60 / pacer.breathsPerMin;
    const count = Math.floor(elapsedSec(plan, state, sampleCount) / everySec);
    if (count === this.#doneCount) return;
    this.#doneCount = count;
    const sinceSample = sampleCount - everySec * plan.sampleRateHz;
    const blocks = this.#blocks.splice(0);
    const value = !isAlpha
      ? heart.swingBpm(everySec)
      : visit.gaps.some((gap) => endOf(gap) > sinceSample)
        ? null
        : alphaShare(joinBlocks(blocks), montage);
    return value && Number(value.toFixed(1));
  }
}
