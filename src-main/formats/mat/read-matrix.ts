// A MAT-file with samples in one matrix, and perhaps a rate and channel names beside it.
import { MAX_CHANNEL_COUNT, type ReadOptions } from '../../../src-shared/api/reading.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { listed, say, stock } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import { describeChannels, isElectrodeLabel, withElectrodes } from '../channels.ts';
import { unconfirmed } from '../confirmation.ts';
import { matrixReader } from '../matrix.ts';
import { UNNAMED_WARNING } from '../openbci/boards.ts';
import type { RecordingFile } from '../recording-file.ts';
import { TIME_NAME } from '../sample-table/layout.ts';
import { countIn, fieldsIn, scalarOf, textsOf, type MatValue, type Variables } from './values.ts';

const RATE_NAME = /^(fs|sr|s_?rate|s_?freq|f_?sample|rate|(sampl(e|ing)_?(rate|freq(uency)?))(_?hz)?)$/i;
const LEAST_SAMPLES = 32;

/** With the fields of each single struct, as people save `EEG.data` and `EEG.fs`. */
function flattened(variables: Variables): [name: string, value: MatValue][] {
  return [...variables].flatMap(([name, value]) =>
    value.kind === 'struct'
      ? [...fieldsIn(value)].map(([field, own]): [string, MatValue] => [`${name}.${field}`, own])
      : [[name, value] as [string, MatValue]],
  );
}

export async function readMatrix(
  variables: Variables,
  name: string,
  options: ReadOptions,
): Promise<RecordingFile> {
  const all = flattened(variables);
  const arrays = all
    .flatMap(([title, value]) =>
      value.kind === 'numbers' && Math.max(...value.dims) >= LEAST_SAMPLES ? { title, ...value } : [],
    )
    .sort(
      (a, b) =>
        countIn(b.dims) - countIn(a.dims) ||
        Number(TIME_NAME.test(a.title)) - Number(TIME_NAME.test(b.title)),
    );
  const [matrix, ...others] = arrays;
  if (!matrix)
    throw new UserError(
      say`it holds no matrix of samples. Its variables are: ${listed(all.map(([title]) => title)) || say`none`}`,
    );
  const [rowCount, columnCount = 1, ...more] = matrix.dims;
  if (more.some((length) => length > 1))
    throw new UserError(
      say`${matrix.title} is ${matrix.dims.join(' × ')}, and Stillwave reads only channels by samples. Save each trial apart, or import it into EEGLAB`,
    );
  const [channelCount, sampleCount] = [Math.min(rowCount, columnCount), Math.max(rowCount, columnCount)];
  if (channelCount > MAX_CHANNEL_COUNT)
    throw new UserError(say`it has more than the limit of ${MAX_CHANNEL_COUNT} channels`);

  const warnings =
    others.length > 0
      ? [say`${matrix.title} was read. Left out: ${listed(others.map(({ title }) => title))}.`]
      : [];
  const lists = all
    .map(([, value]) => (value.kind === 'numbers' ? [] : textsOf(value)))
    .filter((texts) => texts.length === channelCount && new Set(texts).size === channelCount);
  const labels =
    lists.find((texts) => texts.some(isElectrodeLabel)) ?? (channelCount > 1 ? lists.at(0) : undefined);
  if (!labels) warnings.push(UNNAMED_WARNING);
  const stored = {
    ...(await matrix.stored()),
    isVectorised: rowCount > columnCount,
    channelCount,
    sampleCount,
  };
  const named = (labels ?? range(channelCount).map((at) => `Ch${at + 1}`)).map((label) => ({
    label: label.trim(),
    unit: options.unit ?? 'uV',
  }));
  const stated = withElectrodes(named);
  const { channels, factors, eegUnit } = describeChannels(stated, undefined, warnings);

  const statedHz = all
    .flatMap(([title, value]) => (RATE_NAME.test(title.split('.').at(-1)!) ? (scalarOf(value) ?? []) : []))
    .find((hz) => hz >= 1 && hz <= 100_000);
  const sampleRateHz = statedHz ?? options.sampleRateHz;
  if (!sampleRateHz || !options.unit) {
    const top = matrixReader(
      stored,
      factors.map(() => 1),
    )(range(channelCount), { startSample: 0, sampleCount: Math.min(sampleCount, 100) });
    const columns = channels.map((channel, at) => ({
      name: channel.name,
      looksLikeEeg: channel.kind === 'eeg',
      cells: Array.from(top[at], (value) => String(Number(value.toPrecision(6)))),
    }));
    throw unconfirmed(columns, { sampleRateHz, unit: options.unit });
  }
  return {
    name,
    format: stock('MATLAB matrix'),
    startedAt: null,
    channels: channels.map((channel) => ({ ...channel, sampleRateHz, sampleCount })),
    eegUnit,
    annotations: [],
    gaps: [],
    warnings,
    read: matrixReader(stored, factors),
    close() {},
  };
}
