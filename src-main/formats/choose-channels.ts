// Which of a file's channels are taken as EEG, and under which names.
import { MAX_CHANNEL_COUNT, type ReadOptions } from '../../src-shared/api/reading.ts';
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { clause, countOf, joined, listed, say, type Words } from '../../src-shared/messages/message.ts';
import { electrodeName } from '../../src-shared/signal/electrodes.ts';
import type { StreamKind } from '../../src-shared/signal/stream.ts';
import { eegName, isUnstated, NOT_ON_SCALP, uniqueNames, uvPerUnit } from './channels.ts';
import { UNNAMED_WARNING } from './openbci/boards.ts';
import type { FileChannel, RecordingFile } from './recording-file.ts';
import { streamKindsOf } from './stream-kinds.ts';

function indexOf(channels: readonly FileChannel[], wanted: string): number {
  const site = electrodeName(wanted);
  const named = channels.findIndex(
    ({ name }) =>
      name.toLowerCase() === wanted.toLowerCase() || (site !== null && electrodeName(name) === site),
  );
  const exact = channels.findIndex(({ name }) => name === wanted);
  const index = [exact, named, /^\d+$/.test(wanted) ? Number(wanted) - 1 : -1].find((at) => at in channels);
  if (index !== undefined) return index;
  throw new UserError(
    say`it has no channel "${wanted}". It has ${listed(
      channels.map(({ name }) => name),
      40,
    )}`,
  );
}

/** What each channel holds, if it is of a kind that is kept beside the EEG. */
export function heldBy(
  channels: readonly FileChannel[],
  { streams = [] }: ReadOptions,
): (StreamKind | undefined)[] {
  const kinds = streamKindsOf(channels.map(({ name }) => name)).map((kind, at) =>
    channels[at].kind === 'eeg' ? undefined : (channels[at].holds ?? kind),
  );
  for (const [name, kind] of streams) kinds[indexOf(channels, name)] = kind;
  return kinds;
}

/** Without any channel that is named as an electrode, those that could be one. */
function candidates(channels: readonly FileChannel[], options: ReadOptions, warnings: Words[]): number[] {
  const kinds = heldBy(channels, options);
  const all = [...channels.keys()].filter((index) => !kinds[index]);
  const named = all.filter((index) => channels[index].kind === 'eeg');
  if (named.length > 0) return named;
  const voltages = all.filter(
    (index) => uvPerUnit(channels[index].unit) !== undefined && !NOT_ON_SCALP.test(channels[index].name),
  );
  if (voltages.length > 0)
    warnings.push(
      say`No channel is named as an electrode, so those in volts were taken as EEG. Check that they are.`,
    );
  return voltages;
}

/** A session has one sample clock, so it takes the rate of the most channels, and of equals the highest. */
function atOneRate(channels: readonly FileChannel[], indices: number[], warnings: Words[]): number[] {
  const [kept = [], ...others] = [...Map.groupBy(indices, (index) => channels[index].sampleRateHz)]
    .sort(([rateA, a], [rateB, b]) => b.length - a.length || rateB - rateA)
    .map(([, group]) => group);
  if (others.length > 0)
    warnings.push(
      say`Left out ${listed(others.flat().map((index) => channels[index].name))}: not sampled at ${channels[kept[0]].sampleRateHz} Hz like the rest.`,
    );
  return kept;
}

function pick(channels: readonly FileChannel[], wanted: readonly string[]): number[] {
  const indices = [...new Set(wanted.map((name) => indexOf(channels, name)))];
  if (indices.length < wanted.length) throw new UserError(say`a channel is chosen twice`);
  if (new Set(indices.map((index) => channels[index].sampleRateHz)).size > 1)
    throw new UserError(say`the chosen channels have different sample rates. Choose those of one rate`);
  return indices;
}

function uvPerValue({ name, kind, unit }: FileChannel, options: ReadOptions): number {
  if (kind === 'eeg') return 1;
  const factor = uvPerUnit(isUnstated(unit) ? (options.unit ?? '') : unit);
  if (factor !== undefined) return factor;
  throw new UserError(
    isUnstated(unit)
      ? say`${name} states no unit. Give one (${CONTROLS.unit})`
      : say`${name} is in ${unit}, not in volts`,
  );
}

/** These give the rate and the gaps, so they are not left out. */
const CLOCK_NAME = /^(time(stamps?)?(_m?s)?|(EEG\.)?counter|sample (index|count))$/i;

export function chosenChannels(
  channels: readonly FileChannel[],
  options: ReadOptions,
  warnings: Words[] = [],
): number[] {
  return options.channels
    ? pick(channels, options.channels)
    : atOneRate(channels, candidates(channels, options, warnings), warnings);
}

/** The file with only its EEG, in µV, at one rate. It has no channel left if it holds only other streams. */
export function withEegOnly(file: RecordingFile, options: ReadOptions = {}): RecordingFile {
  const warnings = [...(file.doubts ?? []), ...file.warnings].filter(
    (text) => !(options.names && text === UNNAMED_WARNING),
  );
  const indices = chosenChannels(file.channels, options, warnings);
  if (file.channels.length === 0)
    throw new UserError(
      say`it holds no signal${file.annotations.length > 0 ? clause`, only annotations` : clause``}`,
    );
  const kinds = heldBy(file.channels, options);
  const namesOf = (some: readonly FileChannel[]): string[] => some.map(({ name }) => name);
  const rest = file.channels.filter(
    (channel, index) => !indices.includes(index) && !CLOCK_NAME.test(channel.name),
  );
  const kept = rest.filter((channel) => kinds[file.channels.indexOf(channel)]);
  const unknown = rest.filter((channel) => !kept.includes(channel));
  if (kept.length > 0)
    warnings.push(say`Taken as further streams, not as EEG: ${joined(namesOf(kept), ', ')}.`);
  if (indices.length === 0) {
    // Motion beside channels of no known kind is more likely a headset whose electrodes were not recognised.
    if (!kinds.some((kind) => kind && (kind !== 'motion' || unknown.length === 0)))
      throw new UserError(
        say`it holds no EEG. If some of ${listed(namesOf(file.channels))} are, choose them (${CONTROLS.channels})`,
      );
    if (unknown.length > 0)
      warnings.push(
        say`It holds no EEG. If some of ${listed(namesOf(unknown))} are, choose them (${CONTROLS.channels}).`,
      );
    return { ...file, warnings, doubts: [], channels: [] };
  }
  if (file.channels[indices[0]].sampleCount === 0) throw new UserError(say`it holds no EEG samples`);
  if (indices.length > MAX_CHANNEL_COUNT)
    throw new UserError(
      say`it has more than the limit of ${MAX_CHANNEL_COUNT} EEG channels. Choose some (${CONTROLS.channels})`,
    );
  if (options.names && options.names.length !== indices.length)
    throw new UserError(
      say`it has ${countOf(indices.length, 'EEG channel')}, but got ${countOf(options.names.length, 'name')}`,
    );
  const plain = (options.names ?? indices.map((index) => file.channels[index].name)).map(eegName);
  if (options.names && new Set(plain).size < plain.length)
    throw new UserError(say`two channels got the same name`);
  const names = uniqueNames(plain);
  const { sampleRateHz } = file.channels[indices[0]];
  // Electrodes at another rate have been named already.
  const others = unknown.filter(
    (channel) => options.channels || channel.kind !== 'eeg' || channel.sampleRateHz === sampleRateHz,
  );
  if (others.length > 0) warnings.push(say`Not taken as EEG: ${joined(namesOf(others), ', ')}.`);
  const factors = indices.map((index) => uvPerValue(file.channels[index], options));
  return {
    ...file,
    warnings,
    doubts: [],
    channels: indices.map((index, at) => ({
      ...file.channels[index],
      name: names[at],
      kind: 'eeg',
      unit: 'µV',
    })),
    readEeg:
      file.readEeg && indices.every((index, at) => file.channels[index].kind === 'eeg' && factors[at] === 1)
        ? (wanted, span) =>
            file.readEeg!(
              wanted.map((at) => indices[at]),
              span,
            )
        : undefined,
    read: (wanted, span) =>
      file
        .read(
          wanted.map((at) => indices[at]),
          span,
        )
        .map((values, position) => {
          const factor = factors[wanted[position]];
          return factor === 1 ? values : values.map((value) => value * factor);
        }),
  };
}
