// From a session's streams to its beats.
import { clamp, sum } from '../numbers.ts';
import {
  secAt,
  type StreamHeader,
  type StreamKind,
  type StreamRun,
  type StreamSignal,
} from '../signal/stream.ts';
import { correctedBeats, type BeatFault } from './correct.ts';
import { heartbeatStretches, MAX_INTERVAL_SEC } from './heartbeat.ts';
import { beatPeaks } from './peaks.ts';
import { wavesOf } from './waves.ts';

/** What a reviewer changed, in seconds. */
export interface BeatEdits {
  added: number[];
  removed: number[];
}

export interface Beats {
  /** Where they were found, among the signals. */
  source: { signal: number; channel: number } | null;
  /** As found and reviewed. */
  beatsSec: number[];
  /** After correction, in unbroken stretches. There is no heartbeat between them. */
  stretches: number[][];
  faults: BeatFault[];
}

/** The most exact first. */
const BEAT_KINDS: readonly StreamKind[] = ['ecg', 'intervals', 'ppg'];
const givesBeats = ({ kind }: Pick<StreamHeader, 'kind'>): boolean => BEAT_KINDS.includes(kind);
export const isOfHeart = (header: Pick<StreamHeader, 'kind'>): boolean =>
  givesBeats(header) || header.kind === 'rate';

const LEAST_RATE_HZ = { ecg: 50, ppg: 15 };
const LEAST_RUN_SEC = 3;
/** A less exact source must hold this much more heartbeat to be preferred. */
const MARGIN = 1.25;
/** A beat is found a little apart where less of the signal is read. */
const SAME_BEAT_SEC = 0.05;
const LEAST_LISTED_SEC = 0.2;

/** Their own sum times them, kept within a sample of where the stream has them. */
function listedBeats(run: StreamRun): number[][] {
  const stretches: number[][] = [];
  const slackSec = 1 / run.sampleRateHz;
  let lastSec = secAt(run, 0);
  run.block[0].forEach((ms, sample) => {
    if (!(ms > 1000 * slackSec)) return;
    const [placeSec, intervalSec] = [secAt(run, sample), ms / 1000];
    const follows = Math.abs(lastSec + intervalSec - placeSec) < 2 * slackSec;
    const sec = follows ? clamp(lastSec + intervalSec, placeSec - slackSec, placeSec + slackSec) : placeSec;
    if (intervalSec > MAX_INTERVAL_SEC) stretches.push([]);
    else if (!follows || stretches.length === 0) stretches.push([sec - intervalSec]);
    stretches.at(-1)!.push((lastSec = sec));
  });
  return stretches.filter(
    (beats) => beats.length > 2 && (beats.at(-1)! - beats[0]) / (beats.length - 1) > LEAST_LISTED_SEC,
  );
}

function stretchesIn(kind: StreamKind, run: StreamRun, channel: number): number[][] {
  if (kind !== 'ecg' && kind !== 'ppg') return listedBeats(run);
  const { block, sampleRateHz } = run;
  if (sampleRateHz < LEAST_RATE_HZ[kind] || block[0].length < LEAST_RUN_SEC * sampleRateHz) return [];
  const waves = wavesOf(kind, block[channel], sampleRateHz);
  return heartbeatStretches(kind, waves, beatPeaks(waves)).map((peaks) =>
    peaks.map((peak) => secAt(run, (peak + 0.5) * waves.factor - 0.5)),
  );
}

/** An added beat joins the stretches on either side of it, if they are near enough. */
function edited(stretches: number[][], { added, removed }: BeatEdits): number[][] {
  const isAmong = (list: number[], sec: number): boolean =>
    list.some((one) => Math.abs(one - sec) < SAME_BEAT_SEC);
  const beats = [
    ...stretches.flatMap((own, stretch) =>
      own.filter((sec) => !isAmong(removed, sec) && !isAmong(added, sec)).map((sec) => ({ sec, stretch })),
    ),
    ...added.map((sec) => ({ sec, stretch: -1 })),
  ].sort((a, b) => a.sec - b.sec);
  const result: number[][] = [];
  beats.forEach(({ sec, stretch }, at) => {
    const last = beats[at - 1];
    const isJoined =
      at > 0 &&
      sec - last.sec <= MAX_INTERVAL_SEC &&
      (stretch === last.stretch || Math.min(stretch, last.stretch) < 0);
    if (isJoined) result.at(-1)!.push(sec);
    else result.push([sec]);
  });
  return result;
}

/** From the one channel that shows the heart best. */
export function beatsOf(signals: readonly StreamSignal[], edits?: BeatEdits): Beats {
  let best = { source: null as Beats['source'], stretches: [] as number[][], heldSec: -1 };
  for (const kind of BEAT_KINDS)
    for (const [signal, { header, runs }] of signals.entries())
      for (const channel of header.kind === kind ? header.channels.keys() : []) {
        const stretches = runs.flatMap((run) => stretchesIn(kind, run, channel));
        const heldSec = sum(stretches.map((beats) => beats.at(-1)! - beats[0]));
        if (heldSec > MARGIN * best.heldSec) best = { source: { signal, channel }, stretches, heldSec };
      }
  const found = edits ? edited(best.stretches, edits) : best.stretches;
  const corrected = found.map(correctedBeats);
  return {
    source: best.source,
    beatsSec: found.flat(),
    stretches: corrected.map(({ correctedSec }) => correctedSec),
    faults: corrected.flatMap(({ faults }) => faults),
  };
}
