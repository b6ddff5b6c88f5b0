// MusePlayer's CSV: a time, an OSC path and its values, with a row for each message of any kind.
import { say, stock } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import { isNumber, numberIn } from '../delimited/cells.ts';
import { filledWidth } from '../delimited/head.ts';
import { layoutFormat } from '../delimited/layout-format.ts';
import type { MarkerColumn } from '../delimited/markers.ts';
import { eegColumn, otherColumn } from '../delimited/read-samples.ts';
import { museRateHz } from '../muse/read-muse.ts';
import { middleOf } from '../series.ts';

const EEG_PATH = /^\S*\/eeg$/i;
const EVENT_PATH = /\/(annotation|marker(\/\d+)?|blink|jaw_clench)$/i;
const MUSE_SITES = ['TP9', 'AF7', 'AF8', 'TP10'];

const isEeg = (row: readonly string[]): boolean => EEG_PATH.test(row[1] ?? '') && isNumber(row[0]);

export const musePlayer = layoutFormat(
  stock('MusePlayer CSV'),
  ({ rows }) => rows.some(isEeg),
  ({ rows }, options) => {
    const samples = rows.filter(isEeg);
    const [[, path]] = samples;
    const width = middleOf(samples.map(filledWidth));
    const others = new Set(
      rows.flatMap(([, other = '']) =>
        other === path || EVENT_PATH.test(other) || !other.includes('/') ? [] : other,
      ),
    );
    const markersIn: MarkerColumn['markersIn'] = (row) => {
      const text = row.text(1);
      if (!EVENT_PATH.test(text) || row.number(2) === 0) return [];
      return [{ text: /annotation$/i.test(text) ? row.text(2) || text : text }];
    };
    return {
      firstRow: rows.indexOf(samples[0]),
      width,
      isSample: (row) => row.text(1) === path,
      channels: range(width - 2).map((at) =>
        at < MUSE_SITES.length ? eegColumn(MUSE_SITES[at], at + 2) : otherColumn(`Column ${at + 3}`, at + 2),
      ),
      sampleRateHz: options.sampleRateHz ?? museRateHz(samples.map(([time]) => numberIn(time))),
      isRateInferred: options.sampleRateHz === undefined,
      timeSec: (row) => row.number(0),
      markers: [{ column: 1, markersIn }],
      warnings: others.size > 0 ? [say`Rows that were not read: ${[...others].join(', ')}.`] : [],
    };
  },
);
