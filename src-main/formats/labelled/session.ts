import { createHash } from 'node:crypto';
import { UserError } from '../../../src-shared/errors.ts';
import { emptyBlock, type SampleBlock } from '../../../src-shared/signal/signal.ts';
import { labelledRecording } from '../../../src-shared/study/protocol.ts';
import type { Annotation } from '../../../src-shared/study/session.ts';
import { conditionResponse } from '../../../src-shared/study/trials.ts';
import type { WholeSession } from '../../store/whole-session.ts';
import { type EegView, eegViewOf, type RecordingFile } from '../recording-file.ts';
import type { LabelRow } from './label-table.ts';

/** An import is held in memory until it is stored: 1 GB as float32. */
export const MAX_VALUE_COUNT = 250_000_000;
const READ_SAMPLES = 65_536;
/** One ear or mastoid against the other is marked as EEG, but lies on no part of the scalp. */
const REFERENCE_PAIR = /^[AM][12]\s*-\s*[AM][12]$/i;

function scalpViewOf(file: RecordingFile): EegView {
  return eegViewOf({
    ...file,
    channels: file.channels.map((channel) =>
      REFERENCE_PAIR.test(channel.name) ? { ...channel, kind: 'other' } : channel,
    ),
  });
}

function samplesOf(view: EegView): SampleBlock {
  const samples = emptyBlock(view.channels.length, view.sampleCount);
  for (let startSample = 0; startSample < view.sampleCount; startSample += READ_SAMPLES) {
    view
      .read({ startSample, sampleCount: Math.min(READ_SAMPLES, view.sampleCount - startSample) })
      .forEach((values, channel) => samples[channel].set(values, startSample));
  }
  return samples;
}

function annotationsOf(file: RecordingFile, { sampleRateHz, sampleCount }: EegView): Annotation[] {
  const sampleAt = (sec: number): number =>
    Math.min(sampleCount, Math.max(0, Math.round(sec * sampleRateHz)));
  return file.annotations.map(({ onsetSec, durationSec, text }) => ({
    startSample: sampleAt(onsetSec),
    sampleCount: sampleAt(onsetSec + durationSec) - sampleAt(onsetSec),
    text,
    kind: 'external',
  }));
}

/** `room` is how many values the import can still hold. */
export function sessionOf(file: RecordingFile, row: LabelRow, source: string, room: number): WholeSession {
  const view = scalpViewOf(file);
  const { channels, sampleRateHz, sampleCount, gaps } = view;
  if (channels.length * sampleCount > room)
    throw new UserError(
      `${file.name}: with it, the import passes the limit of ${MAX_VALUE_COUNT / 1e6} million values (channels × samples, gaps included). Import fewer people at a time.`,
    );
  const samples = samplesOf(view);
  const digest = samples.reduce((hash, channel) => hash.update(channel), createHash('sha256')).digest('hex');
  return {
    uid: `sha256:${digest}`,
    participant: row.participant,
    protocol: labelledRecording(sampleCount / sampleRateHz),
    dataKind: 'measured',
    source,
    preprocessed: false,
    startedAt: null,
    channels,
    sampleRateHz,
    samples,
    phases: [{ name: 'recording', trial: 1, attempt: 1, startSample: 0, sampleCount, complete: true }],
    gaps,
    annotations: annotationsOf(file, view),
    responses: [conditionResponse(row.label)],
  };
}
