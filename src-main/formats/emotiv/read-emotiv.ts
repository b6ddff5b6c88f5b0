import { UserError } from '../../../src-shared/errors.ts';
import { say, stock } from '../../../src-shared/messages/message.ts';
import { electrodeName } from '../../../src-shared/signal/electrodes.ts';
import { numberIn } from '../delimited/cells.ts';
import { columnOf, filledWidth, headOf, longHeadOf, rowWith, type Head } from '../delimited/head.ts';
import { eegColumn, otherColumn, readSamples, type Column } from '../delimited/read-samples.ts';
import { HEAD_BYTES, type Format } from '../format.ts';
import { addSideMarkers, isMarkerFile } from './marker-files.ts';

/** 0 to 127, or to 128 in TestBench, and twice that at 256 Hz. */
const EMOTIV_CYCLES = [128, 129, 256, 257];
/** Row-rate columns that are not electrodes. Motion, scores and band powers come more slowly, and are left out. */
const KEPT = /^(EEG\.)?(counter|interpolated|raw_?cq|gyro[xy]|cq[._].+)$/i;
const NOT_ELECTRODE = /counter|interpol|cq|battery|marker/i;

/** The row of `key:value` items that has this key. */
function metadataRow({ rows }: Head, key: string): number {
  return rowWith(
    rows.slice(0, 20).map((row) => [row.join(' ')]),
    /^title ?:/i,
    new RegExp(`\\b${key} ?:`, 'i'),
  );
}

/** From the last place that fits, since the title comes first and can hold anything. */
function item(row: readonly string[], pattern: RegExp): string {
  return [...row.join(', ').matchAll(new RegExp(pattern, 'gi'))].at(-1)?.[1] ?? '';
}

function channelsOf(names: readonly string[]): Column[] {
  const channels = names.flatMap((name, column) => {
    const site =
      electrodeName(name) ?? (NOT_ELECTRODE.test(name) ? null : /^EEG\.(\w{2,6})$/i.exec(name)?.[1]);
    return site ? eegColumn(site, column) : KEPT.test(name) ? otherColumn(name, column) : [];
  });
  if (!channels.some(({ kind }) => kind === 'eeg'))
    throw new UserError(say`it has no EEG columns. Export it again with the raw EEG included`);
  return channels;
}

export const emotivPro: Format = {
  name: 'EmotivPRO CSV',
  extensions: ['.csv'],
  recognises: (head) => metadataRow(headOf(head), 'start timestamp') >= 0 || isMarkerFile(head),
  isCompanion: isMarkerFile,
  async open(source, context) {
    if (isMarkerFile(source.read(0, HEAD_BYTES)))
      throw new UserError(
        say`this is an EmotivPRO marker file, which holds no signal. Open the recording's CSV, with this file beside it`,
      );
    const head = longHeadOf(source);
    const header = rowWith(head.rows, /^timestamp$/i);
    if (header < 0) throw new UserError(say`its line of column names is missing`);
    const metadata = head.rows[metadataRow(head, 'start timestamp')] ?? [];
    const names = head.rows[header];
    const [time, counter] = [/^timestamp$/i, /^EEG.counter$/i].map((name) => columnOf(names, name));
    const samples = await readSamples(source, context, {
      format: emotivPro.name,
      head,
      firstRow: header + 1,
      width: filledWidth(names),
      names,
      channels: channelsOf(names),
      sampleRateHz: Number(
        item(metadata, /sampling rate ?:[^:]*?eeg_(\d+)/) ||
          item(metadata, /sampling rate ?: ?(\d+)/) ||
          context.options.sampleRateHz,
      ),
      timeSec: (rows) => rows.number(time),
      ...(counter >= 0 && { counterColumn: counter, cycles: EMOTIV_CYCLES }),
      markers: [/^Marker.?Index$/i, /^Marker.?Value.?Int$/i, /^EEG.Marker.?Hardware$/i].map((name) => ({
        column: columnOf(names, name),
      })),
    });
    try {
      await addSideMarkers(samples, context.siblings(), numberIn(item(metadata, /stop timestamp ?: ?(\d+)/)));
    } catch (error) {
      samples.file.close();
      throw error;
    }
    return samples.file;
  },
};

export const testBench: Format = {
  name: stock('Emotiv TestBench CSV'),
  extensions: ['.csv'],
  recognises: (head) => metadataRow(headOf(head), 'labels') >= 0,
  async open(source, context) {
    const head = longHeadOf(source);
    const header = metadataRow(head, 'labels');
    const metadata = head.rows[header] ?? [];
    const names = item(metadata, /labels ?:([^,;]*)/)
      .trim()
      .split(/\s+/);
    const stated = item(metadata, /\bchan ?: ?(\d+)/);
    if (stated && Number(stated) !== names.length)
      throw new UserError(say`its first line names ${names.length} columns, but counts ${Number(stated)}`);
    const [counter, second, millisecond] = [/^counter$/i, /^time_stamp_s$/i, /^time_stamp_ms$/i].map((name) =>
      columnOf(names, name),
    );
    const { file } = await readSamples(source, context, {
      format: testBench.name,
      head,
      firstRow: header + 1,
      width: names.length,
      names,
      channels: channelsOf(names),
      sampleRateHz: Number(item(metadata, /sampling ?: ?(\d+)/) || context.options.sampleRateHz),
      ...(second >= 0 && { timeSec: (rows) => rows.number(second) + rows.number(millisecond) / 1000 }),
      ...(counter >= 0 && { counterColumn: counter, cycles: EMOTIV_CYCLES }),
      markers: names.flatMap((name, column) => (/^marker(_hardware)?$/i.test(name) ? { column } : [])),
    });
    return file;
  },
};
