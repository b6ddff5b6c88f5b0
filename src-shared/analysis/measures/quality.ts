// Which seconds of a session can be used, and what share of it they are.
import { qualityGate, qualitySchema } from '../../cleaning/epochs/quality.ts';
import { planCleaning } from '../../cleaning/registry.ts';
import { say } from '../../messages/message.ts';
import { endOf, type SampleBlock, type Span } from '../../signal/signal.ts';
import type { Session } from '../../study/session/session.ts';
import type { JobContext } from '../context.ts';
import { chunksOf, spansOf } from '../extraction/chunks.ts';

/** Its transition band ends at 50 Hz, so mains hum is not taken for noise. */
const PASS_BAND = { id: 'band-pass', lowHz: 1, highHz: 40 } as const;
const GATE = qualitySchema.parse({ id: 'quality' });
/** A filter hides a flat or railed stretch, so those are looked for before it. */
const RAW_GATE = { ...GATE, maxVarianceUv2: Infinity, maxAmplitudeUv: Infinity, maxKurtosis: Infinity };

export const QUALITY_METHOD = say`A second is usable if it is outside gaps and bad spans, and no good channel is flat, railed, noisy, spiky or beyond ±${GATE.maxAmplitudeUv} µV after a ${PASS_BAND.lowHz}–${PASS_BAND.highHz} Hz filter.`;

export interface Usable {
  usableSec: number;
  totalSec: number;
  /** From 0 to 1; null if there is no time to take a share of. */
  share: number | null;
}

export interface SessionQuality extends Usable {
  sessionId: number;
  /** In the order of the session's phases. */
  phases: Usable[];
  /** For each good channel, the seconds in which it failed the gate. */
  failedSec: Record<string, number>;
}

/** Called with each whole usable second, filtered, in the order of `goodChannelsOf`. */
export type SecondVisitor = (span: Span, samples: Float64Array[]) => void;

export function goodChannelsOf({ channels, review }: Session): string[] {
  return channels.filter((name) => !review.badChannels.includes(name));
}

export async function sessionQuality(
  session: Session,
  context: Pick<JobContext, 'readSamples'>,
  onProgress?: (doneSamples: number) => void,
  visit?: SecondVisitor,
): Promise<SessionQuality> {
  const { sampleRateHz } = session;
  const channels = goodChannelsOf(session);
  const montage = { channels, sampleRateHz };
  const order = channels.map((name) => session.channels.indexOf(name));
  const fits = (edgeHz: number): boolean => edgeHz + 1 <= sampleRateHz / 2;
  const filter = { ...PASS_BAND, highHz: fits(PASS_BAND.highHz) ? PASS_BAND.highHz : null };
  const plan = planCleaning(fits(filter.lowHz) ? [filter] : [], montage);
  const [gate, rawGate] = [qualityGate(GATE, montage), qualityGate(RAW_GATE, montage)];

  let raw: { startSample: number; block: SampleBlock };
  const reader: Pick<JobContext, 'readSamples'> = {
    readSamples: async (id, span) => {
      raw = { startSample: span.startSample, block: await context.readSamples(id, span) };
      return raw.block;
    },
  };
  const rawOf = (span: Span): Float64Array[] =>
    order.map(
      (index) =>
        new Float64Array(
          raw.block[index].subarray(span.startSample - raw.startSample, endOf(span) - raw.startSample),
        ),
    );

  const second = Math.max(1, Math.round(sampleRateHz));
  const cut = { epochSamples: second, stepSamples: second };
  const failedSec = Object.fromEntries(channels.map((name) => [name, 0]));
  const phaseSamples = session.phases.map(() => 0);
  let usableSamples = 0;
  for (const part of channels.length > 0 ? spansOf(session) : []) {
    if (part.sampleCount < second) continue;
    let partSamples = 0;
    let wasUsable = false;
    for await (const chunk of chunksOf(session, part, montage, plan, cut, reader)) {
      onProgress?.(chunk.startSample);
      for (let from = 0; from + second <= chunk.sampleCount; from += second) {
        const span = { startSample: chunk.startSample + from, sampleCount: second };
        const samples = chunk.cleaned().samples.map((channel) => channel.subarray(from, from + second));
        // One channel's lost samples blank the filtered signal of all, which is no fault of the others.
        const verdicts = [rawGate(rawOf(span)), ...(chunk.isWhole(span) ? [gate(samples)] : [])];
        const failed = new Set(verdicts.flatMap((one) => (one.outcome === 'kept' ? [] : one.channels)));
        for (const name of failed) failedSec[name] += second / sampleRateHz;
        wasUsable = failed.size === 0;
        if (!wasUsable) continue;
        partSamples += second;
        visit?.(span, samples);
      }
    }
    // What is left after the last whole second is too short to judge, and shares its verdict.
    if (wasUsable) partSamples += part.sampleCount % second;
    usableSamples += partSamples;
    session.phases.forEach((phase, index) => {
      if (part.startSample >= phase.startSample && part.startSample < endOf(phase))
        phaseSamples[index] += partSamples;
    });
  }

  const usable = (count: number, total: number): Usable => ({
    usableSec: count / sampleRateHz,
    totalSec: total / sampleRateHz,
    share: total > 0 ? count / total : null,
  });
  return {
    sessionId: session.id,
    ...usable(usableSamples, session.sampleCount),
    phases: session.phases.map((phase, index) => usable(phaseSamples[index], phase.sampleCount)),
    failedSec,
  };
}
