// Separates a signal window by window and subtracts the chosen components.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { rowOf } from '../../matrix.ts';
import { countOf, say } from '../../messages/message.ts';
import { clamp, range } from '../../numbers.ts';
import { viewCombinations } from '../../signal/channel-sums.ts';
import { endOf, type Montage, type Span } from '../../signal/signal.ts';
import { centred } from '../../signal/statistics.ts';
import type { Removal, Signal } from '../step.ts';
import { splitAroundAlpha } from './bands.ts';
import { burstsOf, CONTEXT_SEC } from './bursts.ts';
import type { Separation } from './whiten.ts';
import { FADE_SEC, gateOf, loudComponents, subtractBursts } from './wiener.ts';
import { cut, subtract, widened, windowsOver, type Window } from './windows.ts';

/** `published` subtracts a chosen component over its whole window, `bursts` filters only the times at which it stands out. */
export const ruleSchema = z.enum(['bursts', 'published']).default('bursts');

export interface Method {
  kind: Removal['kind'];
  rule: z.output<typeof ruleSchema>;
  windowSec: number;
  /** Where bursts are looked for. They are subtracted from this band and from alpha. */
  band: 'slow' | 'fast';
  separate(channels: Float64Array[]): Separation | null;
  choose(components: Float64Array[]): number[];
  /** In place of separating anew, for the rule that needs only the weights. */
  find?(channels: Float64Array[]): (Separation & { chosen: number[] }) | null;
}

/** How many of how many components were artefacts. */
interface Drop extends Span {
  count: number;
  total: number;
}

const LEAST_CHANNELS = 3;
const LEAST_RATE_HZ = 60;
/** The slow band is thinned to about this rate, at which ten lags span a blink. */
const SLOW_RATE_HZ = 32;
const LEAST_SAMPLES_PER_CHANNEL = 10;

export function checkSeparable(id: string, montage: Montage): Montage {
  const { channels, sampleRateHz } = montage;
  if (channels.length < LEAST_CHANNELS)
    throw new UserError(
      say`${id} needs at least ${LEAST_CHANNELS} channels to separate sources, and the signal has ${channels.length}. Leave the step out.`,
    );
  if (sampleRateHz < LEAST_RATE_HZ)
    throw new UserError(
      say`${id} needs a sample rate of at least ${LEAST_RATE_HZ} Hz, and the signal has ${sampleRateHz} Hz. Put it before any resampling, or leave it out.`,
    );
  return montage;
}

function thinned(channels: Float64Array[], sampleRateHz: number): Float64Array[] {
  const count = channels[0].length;
  const room = Math.floor(count / (LEAST_SAMPLES_PER_CHANNEL * channels.length));
  const stride = Math.min(Math.round(sampleRateHz / SLOW_RATE_HZ), room);
  return channels.map((channel) => {
    const kept = new Float64Array(Math.ceil(count / stride));
    for (let i = 0; i < kept.length; i++) kept[i] = channel[i * stride];
    return kept;
  });
}

/** Null if the method chooses no component. `components` are the chosen ones. */
function findArtefacts(
  windowed: Float64Array[],
  method: Method,
): (Separation & { components: Float64Array[]; chosen: number[] }) | null {
  const channels = windowed.map(centred);
  const separation = method.separate(channels);
  if (!separation) return null;
  const all = viewCombinations(
    range(separation.unmixing.rows).map((k) => rowOf(separation.unmixing, k)),
    channels,
  );
  const chosen = method.choose(all);
  return chosen.length > 0 ? { ...separation, components: chosen.map((k) => all[k].slice()), chosen } : null;
}

/** For each row of weights, the bursts of its component that reach into the window, with room to fade. */
function burstsIn(
  samples: Float64Array[],
  sampleRateHz: number,
  window: Span,
  rows: Float64Array[],
): Span[][] {
  const context = widened(window, CONTEXT_SEC * sampleRateHz, samples[0].length);
  const fadeCount = Math.ceil(FADE_SEC * sampleRateHz);
  return viewCombinations(rows, cut(samples, context)).map((component) =>
    burstsOf(component, sampleRateHz).flatMap((burst) => {
      const from = Math.max(window.startSample, context.startSample + burst.startSample);
      const to = Math.min(endOf(window), context.startSample + endOf(burst));
      if (from >= to) return [];
      const startSample = Math.max(0, from - fadeCount);
      return { startSample, sampleCount: Math.min(samples[0].length, to + fadeCount) - startSample };
    }),
  );
}

/** Overlapping windows see the same burst, which is listed once, with its highest count. */
function merged(drops: readonly Drop[]): Drop[] {
  const result: Drop[] = [];
  for (const drop of drops.toSorted((a, b) => a.startSample - b.startSample)) {
    const last = result.at(-1);
    if (!last || drop.startSample > endOf(last)) result.push(drop);
    else
      result[result.length - 1] = {
        ...(drop.count > last.count ? drop : last),
        startSample: last.startSample,
        sampleCount: Math.max(endOf(last), endOf(drop)) - last.startSample,
      };
  }
  return result;
}

function subtractWhole(samples: Float64Array[], signal: Signal, windows: Window[], method: Method): Drop[] {
  return windows.flatMap((window) => {
    const found = findArtefacts(cut(signal.samples, window), method);
    if (!found) return [];
    const { chosen, components, patterns } = found;
    subtract(
      samples,
      window,
      components,
      chosen.map((k) => rowOf(patterns, k)),
    );
    const { startSample, sampleCount } = window;
    return { startSample, sampleCount, count: chosen.length, total: patterns.rows };
  });
}

function subtractInBursts(
  samples: Float64Array[],
  signal: Signal,
  windows: Window[],
  method: Method,
): Drop[] {
  const { sampleRateHz } = signal;
  // Where no component is an artefact, the signal need not be split.
  let split: ReturnType<typeof splitAroundAlpha> | undefined;
  const bands = (): NonNullable<typeof split> => (split ??= splitAroundAlpha(signal));
  const totalCount = samples[0].length;
  const dropsIn = (window: Span, found: (Separation & { chosen: number[] }) | null): Drop[] => {
    if (!found) return [];
    const total = found.unmixing.rows;
    const bursts = burstsIn(
      bands()[method.band].samples,
      sampleRateHz,
      window,
      found.chosen.map((k) => rowOf(found.unmixing, k)),
    );
    return bursts.flat().map((burst) => {
      const meets = (other: Span): boolean =>
        other.startSample < endOf(burst) && burst.startSample < endOf(other);
      return { ...burst, count: bursts.filter((some) => some.some(meets)).length, total };
    });
  };
  const first = merged(
    windows.flatMap((window) => {
      // With alpha left in, its components have as low a fractal dimension as blinks, and take their place.
      const channels =
        method.band === 'slow'
          ? thinned(cut(bands().slow.samples, window), sampleRateHz)
          : cut(signal.samples, window);
      return dropsIn(window, method.find ? method.find(channels) : findArtefacts(channels, method));
    }),
  );
  if (first.length === 0) return [];
  const own = bands()[method.band];
  // A blind component carries EEG that hides weaker artefacts. Those found so far show where the rest stand out best.
  const firstGate = gateOf(first, sampleRateHz, totalCount);
  const contextCount = widened(windows[0], CONTEXT_SEC * sampleRateHz, totalCount).sampleCount;
  const second = windowsOver(totalCount, contextCount).flatMap((window) =>
    dropsIn(window, loudComponents(own, sampleRateHz, window, firstGate)),
  );
  const drops = merged([...first, ...second]);
  subtractBursts(samples, sampleRateHz, windows, gateOf(drops, sampleRateHz, totalCount), [
    own,
    bands().alpha,
  ]);
  return drops;
}

/** Flat channels, and samples outside the removals, come back exactly as they were. */
export function removeComponents(signal: Signal, given: Method): { signal: Signal; removals: Removal[] } {
  const result = { ...signal, samples: signal.samples.map((channel) => channel.slice()) };
  let count = 0;
  const { carried } = signal;
  const method: Method = carried
    ? {
        ...given,
        find: (channels) =>
          carried.latest(`${given.kind} ${count++} ${signal.samples[0].length} ${channels.length}`, () =>
            findArtefacts(channels, given),
          ),
      }
    : given;
  const live = range(signal.samples.length).filter((c) =>
    signal.samples[c].some((value, _, all) => value !== all[0]),
  );
  const liveOf = ({ samples }: Signal): Float64Array[] => live.map((c) => samples[c]);
  const totalCount = signal.samples[0].length;
  const leastCount = Math.max(Math.ceil(signal.sampleRateHz), LEAST_SAMPLES_PER_CHANNEL * live.length);
  if (totalCount < leastCount || live.length < LEAST_CHANNELS) return { signal: result, removals: [] };

  const windowCount = clamp(Math.round(method.windowSec * signal.sampleRateHz), leastCount, totalCount);
  const drops = (method.rule === 'bursts' ? subtractInBursts : subtractWhole)(
    liveOf(result),
    { ...signal, channels: live.map((c) => signal.channels[c]), samples: liveOf(signal) },
    windowsOver(totalCount, windowCount),
    method,
  );
  const removals = drops.map(({ count, total, ...span }) => ({
    ...span,
    kind: method.kind,
    text: say`${count} of ${countOf(total, 'component')}`,
  }));
  return { signal: result, removals };
}
