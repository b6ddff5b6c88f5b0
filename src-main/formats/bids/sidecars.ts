// What the tables beside a BIDS recording change about it.
import { countOf, joined, keyOfWords, say, type Words } from '../../../src-shared/messages/message.ts';
import { eegName, isUnstated, uniqueNames, unitlessWarning, uvPerUnit } from '../channels.ts';
import type { Entry } from '../format.ts';
import type { FileChannel, RecordingFile } from '../recording-file.ts';
import { streamKindOf } from '../stream-kinds.ts';
import { KIND_COLUMN, readTsv, type Row } from './tsv.ts';

type Annotation = RecordingFile['annotations'][number];

function channelKey(name: string): string {
  return eegName(name).toLowerCase();
}

/** The table's type decides what is EEG. Its unit counts only where the recording states none. */
export async function withChannels(file: RecordingFile, table: Entry): Promise<RecordingFile> {
  const warnings = [...file.warnings];
  const rows = await readTsv(table, 'name', warnings);
  const byKey = Map.groupBy(rows, (row) => channelKey(row.cell('name')));
  // A reader that finds no unit takes microvolts.
  const assumption = unitlessWarning(file.channels.filter(({ kind }) => kind === 'eeg').length);
  const isAssumption = (warning: Words): boolean => keyOfWords(warning) === keyOfWords(assumption);
  const statesUnits = !warnings.some(isAssumption);
  const unlisted: string[] = [];
  const unitless: string[] = [];
  const bad: string[] = [];
  const factors = file.channels.map(() => 1);
  const channels = file.channels.map((channel, index): FileChannel => {
    const row = byKey.get(channelKey(channel.name.replace(/ \(\d+\)$/, '')))?.shift();
    const type = row?.cell('type').toUpperCase();
    if (!row && channel.kind === 'eeg') unlisted.push(channel.name);
    if (!row || !type) return channel;
    if (type !== 'EEG') return { ...channel, kind: 'other', holds: streamKindOf(type) ?? channel.holds };
    const isStated = channel.kind === 'eeg' ? statesUnits : !isUnstated(channel.unit);
    const factor = uvPerUnit(isStated ? channel.unit : row.cell('units'));
    if (factor === undefined) unitless.push(channel.name);
    const status = row.cell('status').toLowerCase();
    if (status === 'bad') bad.push(channel.name);
    factors[index] = factor ?? 1;
    return {
      ...channel,
      name: eegName(channel.name),
      kind: 'eeg',
      unit: 'µV',
      ...(['good', 'bad'].includes(status) && { isBad: status === 'bad' }),
    };
  });
  if (unlisted.length > 0) warnings.push(say`${table.name} does not list ${joined(unlisted, ', ')}.`);
  if (unitless.length > 0)
    warnings.push(say`No unit of voltage is given for ${joined(unitless, ', ')}. Microvolts were assumed.`);
  if (bad.length > 0)
    warnings.push(
      say`${table.name} marks ${joined(bad, ', ')} as bad. The signal is kept, but not trained on.`,
    );
  const names = uniqueNames(channels.map(({ name }) => name));
  return {
    ...file,
    channels: channels.map((channel, index) => ({ ...channel, name: names[index] })),
    warnings: warnings.filter((warning) => unlisted.length > 0 || !isAssumption(warning)),
    readEeg:
      factors.every((factor) => factor === 1) &&
      channels.every(({ kind }, at) => kind === file.channels[at].kind)
        ? file.readEeg
        : undefined,
    read: (indices, span) =>
      file.read(indices, span).map((values, position) => {
        const factor = factors[indices[position]];
        return factor === 1 ? values : values.map((value) => value * factor);
      }),
  };
}

/** BIDS has no digit grouping, so a comma is a decimal mark. */
function secondsOf(cell: string): number {
  const text = cell.normalize('NFKC').replace('−', '-').replace(',', '.');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(text) ? Number(text) : NaN;
}

/** A marker such as `Stimulus/S  7` is known by its text, and by its number. */
function markerKeys(text: string): string[] {
  const plain = text.normalize('NFC').replace(/\s+/g, ' ').trim();
  const code = /^(?:[a-z]+[/ ]){0,2}[a-z]? ?(\d+)$/i.exec(plain)?.[1];
  return [`text ${plain}`, ...(code ? [`code ${Number(code)}`] : [])];
}

/** Adds the table's events. One that the recording also holds, within a sample, stands once, as the table has it. */
export async function withEvents(file: RecordingFile, table: Entry): Promise<RecordingFile> {
  const warnings = [...file.warnings];
  const rows = await readTsv(table, 'onset', warnings);
  const rateHz = Math.max(1, ...file.channels.map(({ sampleRateHz }) => sampleRateHz));
  const place = (onsetSec: number, shift: number, key: string): string =>
    `${Math.round(onsetSec * rateHz) + shift} ${key}`;
  const own = Map.groupBy(
    file.annotations.flatMap((annotation) => markerKeys(annotation.text).map((key) => ({ annotation, key }))),
    ({ annotation, key }) => place(annotation.onsetSec, 0, key),
  );
  const repeated = new Set<Annotation>();
  const events: Annotation[] = [];
  const untimed: number[] = [];
  for (const row of rows.filter((candidate) => candidate.cell(KIND_COLUMN) === '')) {
    const onsetSec = secondsOf(row.cell('onset'));
    const durationSec = secondsOf(row.cell('duration') || '0');
    if (Number.isNaN(onsetSec) || !(durationSec >= 0)) {
      untimed.push(row.number);
      continue;
    }
    const text = row.cell('trial_type') || row.cell('value') || 'Event';
    const twin = [markerKeys(text)[0], ...markerKeys(row.cell('value'))]
      .flatMap((key) => [0, -1, 1].flatMap((shift) => own.get(place(onsetSec, shift, key)) ?? []))
      .find(({ annotation }) => !repeated.has(annotation));
    if (twin) repeated.add(twin.annotation);
    events.push({ onsetSec, durationSec, text });
  }
  if (untimed.length > 0) {
    warnings.push(
      say`${table.name}: left out ${countOf(untimed.length, 'event')} whose onset or duration is not a number of seconds, from row ${untimed[0]}.`,
    );
  }
  const annotations = [...file.annotations.filter((annotation) => !repeated.has(annotation)), ...events];
  return { ...file, warnings, annotations: annotations.sort((a, b) => a.onsetSec - b.onsetSec) };
}

function isTimeOf(row: Row, recording: Entry): boolean {
  return row.cell('filename').split(/[/\\]/).at(-1)?.toLowerCase() === recording.name.toLowerCase();
}

/** The table's time wins: a data set's dates are often shifted there, and blanked in the recording. */
export async function withScanTime(file: RecordingFile, table: Entry, entry: Entry): Promise<RecordingFile> {
  const warnings = [...file.warnings];
  const rows = await readTsv(table, 'filename', warnings);
  const written = rows.find((row) => isTimeOf(row, entry))?.cell('acq_time');
  if (!written) return { ...file, warnings };
  const [, day, time, fraction = '', zone = ''] =
    /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:(\.\d{1,3})\d*)?(Z|[+-]\d\d:\d\d)?$/.exec(written) ?? [];
  const parsed = new Date(`${day}T${time}Z`);
  if (!Number.isNaN(Date.parse(`${day}T${time}${zone}`)) && parsed.toISOString().startsWith(day))
    return { ...file, warnings, startedAt: `${day}T${time}${fraction}${zone}` };
  warnings.push(say`${table.name}: the time "${written}" was ignored. Write it as 2024-12-31T14:30:00.`);
  return { ...file, warnings };
}
