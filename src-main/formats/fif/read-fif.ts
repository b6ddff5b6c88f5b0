// Raw FIF, as MNE and Neuromag write it. Projectors are not applied, as in MNE until it is asked to.
import { UserError } from '../../../src-shared/errors.ts';
import { say, type Words } from '../../../src-shared/messages/message.ts';
import { firstPassing, sum } from '../../../src-shared/numbers.ts';
import { endOf } from '../../../src-shared/signal/signal.ts';
import { buffered, type ByteSource } from '../byte-source.ts';
import { describeChannels, NOT_ON_SCALP } from '../channels.ts';
import { AnnotationList, checkGapCount, sampleClock, TriggerFinder } from '../events.ts';
import type { Format, OpenContext } from '../format.ts';
import { matrixReader } from '../matrix.ts';
import type { NumberType } from '../number-types.ts';
import type { Interval, RecordingFile } from '../recording-file.ts';
import { decodeText } from '../text.ts';
import { piecesOf } from '../writer.ts';
import { BLOCK, bytesOf, looksLikeFif, numbersOf, RAW_BLOCKS, readTags, TAG, type Tag } from './tags.ts';

const [EEG_KIND, STIMULUS_KIND] = [2, 3];
const UNITS: Partial<Record<number, string>> = { 107: 'V', 112: 'T', 201: 'T/m' };
const CHANNEL_BYTES = 96;
const NEXT_FILE_ROLE = 2;
/** A magnetometer array beside the electrodes has hundreds. */
const MAX_STORED_CHANNELS = 2048;

/** An unbroken run of stored samples. */
interface Run extends Tag {
  type: NumberType;
  firstSample: number;
  sampleCount: number;
}

const textOf = (bytes: Buffer): string =>
  decodeText(Buffer.concat([Buffer.from('  '), bytes]))
    .text.slice(2)
    .replace(/\0[^]*/, '');

/** MNE joins names with colons, and in newer files may write JSON. */
function namesIn(text: string): string[] {
  try {
    const list: unknown = JSON.parse(text);
    if (Array.isArray(list)) return list.map(String);
  } catch {
    // It is not JSON, so it is the usual list with colons between the names.
  }
  return text.split(':').map((name) => name.replaceAll('{COLON}', ':'));
}

function runsOf(
  source: ByteSource,
  tags: Tag[],
  channelCount: number,
  sampleRateHz: number,
): { runs: Run[]; gaps: Interval[]; leadingCount: number } {
  const runs: Run[] = [];
  const gaps: Interval[] = [];
  let [storedCount, lostCount, skippedBuffers, leadingCount] = [0, 0, 0, 0];
  for (const tag of tags.filter(({ block }) => RAW_BLOCKS.includes(block))) {
    if (tag.kind === TAG.skip) skippedBuffers += Math.max(0, numbersOf(source, tag).at(0) ?? 0);
    if (tag.kind !== TAG.buffer) continue;
    const { type } = tag;
    if (!type)
      throw new UserError(
        say`its samples are of a kind that Stillwave does not read, such as complex numbers`,
      );
    const sampleCount = tag.size / type.bytes / channelCount;
    if (!Number.isInteger(sampleCount))
      throw new UserError(say`its samples do not fit its list of channels. Copy it again`);
    const skippedCount = skippedBuffers * sampleCount;
    if (runs.length === 0) leadingCount = skippedCount;
    else if (skippedCount > 0) {
      checkGapCount(
        gaps.push({
          onsetSec: (storedCount + lostCount) / sampleRateHz,
          durationSec: skippedCount / sampleRateHz,
        }),
      );
      lostCount += skippedCount;
    }
    runs.push({ ...tag, type, firstSample: storedCount, sampleCount });
    [storedCount, skippedBuffers] = [storedCount + sampleCount, 0];
  }
  if (!(lostCount / sampleRateHz < 366 * 86_400))
    throw new UserError(say`it skips more than a year, so it is probably damaged`);
  return { runs, gaps, leadingCount };
}

function readerOf(source: ByteSource, runs: Run[], gains: number[]): RecordingFile['read'] {
  return (indices, span) => {
    const result = indices.map(() => new Float64Array(span.sampleCount));
    const first = firstPassing(
      runs.length,
      (at) => runs[at].firstSample + runs[at].sampleCount > span.startSample,
    );
    for (let at = first; runs[at]?.firstSample < endOf(span); at++) {
      const { position, type, firstSample, sampleCount } = runs[at];
      const from = Math.max(span.startSample, firstSample);
      const matrix = {
        source,
        offsetBytes: position,
        type,
        isLittleEndian: false,
        isVectorised: false,
        channelCount: gains.length,
        sampleCount,
      };
      matrixReader(matrix, gains)(indices, {
        startSample: from - firstSample,
        sampleCount: Math.min(endOf(span), firstSample + sampleCount) - from,
      }).forEach((values, channel) => result[channel].set(values, from - span.startSample));
    }
    return result;
  };
}

async function openFif(whole: ByteSource, context: OpenContext): Promise<RecordingFile> {
  const source = buffered(whole);
  const { tags, isWhole } = await readTags(source, context);
  const within = (block: number, kind: number): Tag[] =>
    tags.filter((tag) => tag.block === block && tag.kind === kind);
  const numbers = (block: number, kind: number): number[] => numbersOf(source, within(block, kind)[0]);
  const names = (block: number, kind: number): string[] =>
    within(block, kind)
      .slice(0, 1)
      .flatMap((tag) => namesIn(textOf(bytesOf(source, tag))));

  const described = within(BLOCK.info, TAG.channel);
  const [sampleRateHz] = numbers(BLOCK.info, TAG.sampleRate);
  if (
    described.length === 0 ||
    described.some(({ size }) => size !== CHANNEL_BYTES) ||
    !(sampleRateHz > 0 && sampleRateHz <= 1e6)
  )
    throw new UserError(say`it has no sound list of channels and rate. It is damaged, or holds no recording`);
  if (described.length > MAX_STORED_CHANNELS)
    throw new UserError(say`it has more than the limit of ${MAX_STORED_CHANNELS} channels`);
  const longNames = within(BLOCK.channel, TAG.longName);
  const stated = described.map((tag, at) => {
    const bytes = bytesOf(source, tag);
    const kind = bytes.readInt32BE(8);
    const label =
      textOf(longNames.length === described.length ? bytesOf(source, longNames[at]) : bytes.subarray(80)) ||
      String(at + 1);
    const unit = kind === STIMULUS_KIND ? '' : (UNITS[bytes.readInt32BE(72)] ?? '');
    // MNE calls every channel of an EDF file EEG until it is told otherwise.
    return {
      label,
      unit,
      kind,
      isElectrode: kind === EEG_KIND && !NOT_ON_SCALP.test(label),
      gain: bytes.readFloatBE(12) * bytes.readFloatBE(16),
    };
  });
  const warnings: Words[] = [];
  const { channels, factors, eegUnit } = describeChannels(stated, context.options.unit, warnings);
  const { runs, gaps, leadingCount } = runsOf(source, tags, stated.length, sampleRateHz);
  const sampleCount = sum(runs.map((run) => run.sampleCount));
  if (sampleCount === 0)
    throw new UserError(
      isWhole
        ? say`it holds no continuous recording. Stillwave reads raw FIF files, and not epochs or averages`
        : say`it is cut off before its samples. Copy it again`,
    );
  if (!isWhole) warnings.push(say`The file is cut off. What is whole of it was read.`);
  if (within(BLOCK.reference, TAG.referenceRole).some((tag) => numbersOf(source, tag)[0] === NEXT_FILE_ROLE))
    warnings.push(say`The recording goes on in another file, which is a recording of its own here.`);
  const read = readerOf(
    whole,
    runs,
    stated.map(({ gain }, at) => gain * factors[at]),
  );

  const firstSec =
    ((RAW_BLOCKS.flatMap((block) => numbers(block, TAG.firstSample)).at(0) ?? 0) + leadingCount) /
    sampleRateHz;
  const annotations = new AnnotationList();
  const [ends, texts] = [numbers(BLOCK.annotations, TAG.ends), names(BLOCK.annotations, TAG.comment)];
  numbers(BLOCK.annotations, TAG.onsets).forEach((onset, at) => {
    if (texts[at] && ends[at] >= onset && Number.isFinite(ends[at] - onset))
      annotations.add(Math.max(0, onset - firstSec), ends[at] - onset, texts[at]);
  });
  // Neuromag has a channel for each line, and one with their sum.
  const triggers = stated.flatMap(({ kind, label }, index) =>
    kind === STIMULUS_KIND ? { label, index } : [],
  );
  const sums = triggers.filter(({ label }) => /^STI ?(014|101)$/.test(label));
  for (const { label, index } of sums.length > 0 ? sums.slice(-1) : triggers) {
    const finder = new TriggerFinder(label);
    for (const piece of piecesOf({ startSample: 0, sampleCount }, 2 ** 16)) {
      await context.tick(0.5);
      for (const value of read([index], piece)[0]) finder.add(value);
    }
    finder.annotate(annotations, sampleClock(gaps, sampleRateHz), warnings);
  }

  const [dateSec = 0, microseconds = 0] = numbers(BLOCK.info, TAG.date);
  const start = new Date(1000 * (dateSec + firstSec) + microseconds / 1000);
  const bad = names(BLOCK.badChannels, TAG.nameList);
  return {
    name: source.name,
    format: 'FIF',
    startedAt: dateSec > 0 && start.getUTCFullYear() < 3000 ? start.toISOString() : null,
    channels: channels.map((channel, at) => ({
      ...channel,
      sampleRateHz,
      sampleCount,
      ...(bad.includes(stated[at].label) && { isBad: true }),
    })),
    eegUnit,
    annotations: annotations.inOrder(),
    gaps,
    warnings,
    read,
    close() {},
  };
}

export const fif: Format = { name: 'FIF', extensions: ['.fif'], recognises: looksLikeFif, open: openFif };
