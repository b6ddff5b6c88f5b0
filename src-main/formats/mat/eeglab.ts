// An EEGLAB data set: the struct EEG, or since 2021 its fields as variables. Its values are microvolts.
import { parse } from 'node:path';
import { MAX_CHANNEL_COUNT } from '../../../src-shared/api/reading.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { countOf, say, type Words } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import { pathParts } from '../archive.ts';
import type { ByteSource } from '../byte-source.ts';
import { describeChannels, NOT_ON_SCALP } from '../channels.ts';
import { AnnotationList, checkGapCount } from '../events.ts';
import type { OpenContext } from '../format.ts';
import { matrixReader } from '../matrix.ts';
import { NUMBER_TYPES } from '../number-types.ts';
import { UNNAMED_WARNING } from '../openbci/boards.ts';
import type { RecordingFile } from '../recording-file.ts';
import {
  countIn,
  fieldsIn,
  scalarOf,
  textsOf,
  type MatNumbers,
  type MatValue,
  type Variables,
} from './values.ts';

export function eeglabSetIn(variables: Variables): Variables | undefined {
  const isSet = (fields: Variables): boolean =>
    ['nbchan', 'srate', 'pnts', 'data'].every((name) => fields.has(name));
  return [variables, fieldsIn(variables.get('EEG')), fieldsIn(variables.get('ALLEEG'))].find(isSet);
}

function fieldOfEach(list: MatValue | undefined, field: string): MatValue[] {
  return list?.kind === 'struct' ? list.valuesOf(field) : [];
}

/** Latencies count samples from 1. A boundary marks where signal was cut out. */
function eventsOf(
  set: Variables,
  sampleRateHz: number,
  sampleCount: number,
): { annotations: RecordingFile['annotations']; cuts: number[] } {
  const [types, latencies, durations] = ['type', 'latency', 'duration'].map((field) =>
    fieldOfEach(set.get('event'), field),
  );
  const annotations = new AnnotationList();
  const cuts: number[] = [];
  latencies.forEach((latency, at) => {
    const [sample, text] = [(scalarOf(latency) ?? NaN) - 1, textsOf(types[at]).at(0)];
    if (!text || !(sample > -1 && sample <= sampleCount)) return;
    const length = scalarOf(durations[at]) ?? 0;
    if (text === 'boundary') cuts.push(Math.ceil(sample));
    annotations.add(
      Math.max(0, sample) / sampleRateHz,
      text !== 'boundary' && length > 0 ? Math.min(length, sampleCount) / sampleRateHz : 0,
      text,
    );
  });
  return { annotations: annotations.inOrder(), cuts };
}

export async function readEeglab(set: Variables, name: string, context: OpenContext): Promise<RecordingFile> {
  const [channelCount = NaN, pointCount = NaN, sampleRateHz = NaN, trialCount = 1] = [
    'nbchan',
    'pnts',
    'srate',
    'trials',
  ].map((field) => scalarOf(set.get(field)));
  if (
    ![channelCount, pointCount, trialCount].every((count) => Number.isInteger(count) && count > 0) ||
    !(sampleRateHz > 0 && sampleRateHz <= 1e6)
  )
    throw new UserError(say`its nbchan, pnts, trials or srate is missing, or is no sound number`);
  if (channelCount > MAX_CHANNEL_COUNT)
    throw new UserError(say`it has more than the limit of ${MAX_CHANNEL_COUNT} channels`);
  const sampleCount = pointCount * trialCount;
  const warnings: Words[] = [];

  const [labels, types] = ['labels', 'type'].map((field) =>
    fieldOfEach(set.get('chanlocs'), field).map((value) => textsOf(value).at(0)?.trim() ?? ''),
  );
  if (labels.length !== channelCount) warnings.push(UNNAMED_WARNING);
  const stated = range(channelCount).map((at) => {
    const label = (labels.length === channelCount && labels[at]) || `Ch${at + 1}`;
    return {
      label,
      unit: 'µV',
      isElectrode:
        !NOT_ON_SCALP.test(label) && !NOT_ON_SCALP.test(types[at] ?? '') && !/^misc/i.test(types[at] ?? ''),
    };
  });
  const { channels } = describeChannels(stated, undefined, warnings);
  const { annotations, cuts } = eventsOf(set, sampleRateHz, sampleCount);
  checkGapCount(trialCount + cuts.length - 1);
  if (trialCount > 1)
    warnings.push(
      say`It holds ${countOf(trialCount, 'epoch')}, which were laid end to end with a gap between each two.`,
    );
  const joins = new Set(
    [...cuts, ...range(trialCount).map((trial) => trial * pointCount)].filter(
      (sample) => sample > 0 && sample < sampleCount,
    ),
  );

  const data = set.get('data');
  const [dataName = ''] = textsOf(data);
  let stored: Awaited<ReturnType<MatNumbers['stored']>>;
  let outside: ByteSource | undefined;
  if (data?.kind === 'numbers') {
    if (data.dims[0] !== channelCount || countIn(data.dims) !== channelCount * sampleCount)
      throw new UserError(say`its data does not have the size that nbchan, pnts and trials state`);
    stored = await data.stored();
  } else {
    // People rename the two files, and the old name stays inside.
    const [namesake, named] = [`${parse(name).name}.fdt`, dataName].map((wanted) =>
      context.siblings().find((entry) => pathParts(entry.name)[0] === pathParts(wanted).at(-1)),
    );
    const entry = namesake ?? named;
    if (!entry)
      throw new UserError(
        say`its data file, ${dataName.split(/[/\\]/).at(-1) || say`ending in .fdt`}, is not next to it. Keep the .set and .fdt files in one folder`,
      );
    outside = await entry.open(context);
    stored = { source: outside, offsetBytes: 0, type: NUMBER_TYPES.float32, isLittleEndian: true };
    if (outside.size !== 4 * channelCount * sampleCount) {
      outside.close();
      throw new UserError(say`the size of ${entry.name} does not fit the header. Copy it again`);
    }
  }
  // The older .dat files have one channel after another.
  const isVectorised = /\.dat$/i.test(outside?.name ?? '');
  return {
    name,
    format: 'EEGLAB',
    startedAt: null,
    channels: channels.map((channel) => ({ ...channel, sampleRateHz, sampleCount })),
    annotations,
    gaps: [...joins]
      .sort((a, b) => a - b)
      .map((sample) => ({ onsetSec: sample / sampleRateHz, durationSec: 0 })),
    warnings,
    read: matrixReader(
      { ...stored, isVectorised, channelCount, sampleCount },
      channels.map(() => 1),
    ),
    close: () => outside?.close(),
  };
}
