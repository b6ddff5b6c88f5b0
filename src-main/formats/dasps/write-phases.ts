// A session's twelve phases as DASPS holds them.
import { clamp, range } from '../../../src-shared/numbers.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import { filterFir, mneFirTaps } from '../../../src-shared/signal/fir.ts';
import { polyphaseResampler } from '../../../src-shared/signal/resample.ts';
import { endOf, type Span } from '../../../src-shared/signal/signal.ts';
import { meanOf } from '../../../src-shared/signal/statistics.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { trialsOf, type Rating } from '../../../src-shared/study/session/trials.ts';
import type { ExportedSession } from '../writer.ts';
import { DASPS_RATE_HZ, PHASE_COUNT, PHASE_SAMPLES } from './mat.ts';
import { SITUATION_COUNT } from './ratings.ts';

/** Baghdadi et al. 2019. */
export const BAND_HZ = [4, 45] as const;
const MIN_RATE_HZ = 100;
const PHASE_SEC = PHASE_SAMPLES / DASPS_RATE_HZ;
/** Signal on each side of a phase, enough for the band-pass and the resampler to settle. */
const MARGIN_SEC = 2;

export interface Situation {
  rating: Rating;
  /** Recitation and recall. */
  spans: Span[];
}

/** The six situations, or why the session does not fit the layout. */
export function situationsOf(session: Session): Situation[] | string {
  const { title, situations: own } = session.protocol;
  if (own.length === 0)
    return `its protocol, “${title}”, has no situations, and the layout holds only six rated ones`;
  const missing = EPOC_CHANNELS.filter((name) => !session.channels.includes(name));
  if (missing.length > 0) return `it lacks ${missing.join(', ')} of the 14 DASPS electrodes`;
  if (session.sampleRateHz < MIN_RATE_HZ) return `its sample rate is below ${MIN_RATE_HZ} Hz`;
  const trials = trialsOf(session);
  if (trials.length !== SITUATION_COUNT)
    return `it has ${trials.length} situations, where DASPS has ${SITUATION_COUNT}`;
  const sampleCount = Math.floor(PHASE_SEC * session.sampleRateHz);
  const situations: Situation[] = [];
  for (const { trial, rating, phases } of trials) {
    const spans: Span[] = [];
    for (const name of ['recitation', 'recall']) {
      const phase = phases.find((one) => one.name === name && one.complete && one.sampleCount >= sampleCount);
      if (!phase) return `situation ${trial} has no whole ${name} of ${PHASE_SEC} s`;
      const span = { startSample: phase.startSample, sampleCount };
      if (session.gaps.some((gap) => gap.startSample < endOf(span) && endOf(gap) > span.startSample))
        return `the ${name} of situation ${trial} has a gap`;
      spans.push(span);
    }
    if (!rating) return `situation ${trial} is not rated`;
    situations.push({ rating, spans });
  }
  return situations;
}

/** A span with its margins, as far as the signal is unbroken. */
function surroundingsOf(span: Span, session: Session, marginSamples: number): Span {
  let from = Math.max(0, span.startSample - marginSamples);
  let to = Math.min(session.sampleCount, endOf(span) + marginSamples);
  for (const gap of session.gaps) {
    if (endOf(gap) <= span.startSample) from = Math.max(from, endOf(gap));
    else to = Math.min(to, gap.startSample);
  }
  return { startSample: from, sampleCount: to - from };
}

/** By phase, sample and channel, at 128 Hz. A preprocessed session at that rate is copied unchanged. */
export function phaseData(exported: ExportedSession, situations: readonly Situation[]): Float32Array {
  const { session } = exported;
  const { sampleRateHz } = session;
  const taps = session.preprocessed ? null : mneFirTaps(...BAND_HZ, sampleRateHz);
  const resample = polyphaseResampler(sampleRateHz, DASPS_RATE_HZ);
  const margin = Math.round(MARGIN_SEC * sampleRateHz);
  const data = new Float32Array(PHASE_COUNT * PHASE_SAMPLES * EPOC_CHANNELS.length);
  for (const [phase, span] of situations.flatMap(({ spans }) => spans).entries()) {
    const around = surroundingsOf(span, session, margin);
    const block = exported.read(around);
    const first = span.startSample - around.startSample;
    for (const [channel, name] of EPOC_CHANNELS.entries()) {
      const stored = Float64Array.from(block[session.channels.indexOf(name)]);
      // A filter lets a little of an offset through, and Emotiv's is 4,200 µV.
      const offsetUv = meanOf(stored);
      const centred = stored.map((value) => value - offsetUv);
      let values = taps ? filterFir(centred, taps) : stored;
      let start = first;
      if (sampleRateHz !== DASPS_RATE_HZ) {
        const source = taps ? values : centred;
        // Each margin is a whole number of new samples, so the phase still starts on a sample after resampling.
        const padded = new Float64Array(span.sampleCount + 2 * margin).map(
          (_, index) => source[clamp(first - margin + index, 0, source.length - 1)],
        );
        values = resample(padded).map((value) => value + (taps ? 0 : offsetUv));
        start = MARGIN_SEC * DASPS_RATE_HZ;
      }
      for (const sample of range(PHASE_SAMPLES))
        data[(phase * PHASE_SAMPLES + sample) * EPOC_CHANNELS.length + channel] = values[start + sample];
    }
  }
  return data;
}
