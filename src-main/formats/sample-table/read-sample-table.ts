// Any table with one row per sample. What it does not state, the user confirms.
import { UserError } from '../../../src-shared/errors.ts';
import { say, stock } from '../../../src-shared/messages/message.ts';
import { eegName, uniqueNames, uvPerUnit } from '../channels.ts';
import { unconfirmed } from '../confirmation.ts';
import { headOf, longHeadOf } from '../delimited/head.ts';
import { eegColumn, otherColumn, readSamples, type Column, type Plan } from '../delimited/read-samples.ts';
import type { Format } from '../format.ts';
import { streamKindOf } from '../stream-kinds.ts';
import {
  eegColumnsOf,
  holdsSamples,
  isPacketCounter,
  layoutOf,
  MARKER_NAME,
  voltageUnitOf,
  type TableColumn,
} from './layout.ts';
import { timesOf, type Times } from './times.ts';

const COUNTER_NAME = /^((EEG\.)?counter|(sample|pack(et|age))[ _]?(count(er)?|index|num(ber)?|no))$/i;
/** The last three are of counters that may never wrap. */
const CYCLES = [128, 129, 256, 257, 2 ** 16, 2 ** 32, 2 ** 48];
const OWN_COLUMNS = ['phase', 'trial', 'annotation'];

/** Times are used only where they agree with the rate. */
function clockOf(times: Times | null, sampleRateHz: number): Partial<Plan> {
  if (!times) return {};
  const error = Math.abs((times.sampleRateHz ?? Infinity) / sampleRateHz - 1);
  if (error > (times.isEven ? 0.02 : 0.15))
    return {
      warnings: [
        say`The time column does not fit ${sampleRateHz} Hz and was not used, so gaps cannot be seen.`,
      ],
    };
  return {
    timeSec: times.read,
    isLocalTime: times.column.content === 'clock',
    ...(times.isEven && { jitterSec: 'exact' }),
  };
}

export const sampleTable: Format = {
  name: stock('Table of samples'),
  extensions: ['.csv', '.tsv', '.txt'],
  recognises(head) {
    const layout = layoutOf(headOf(head));
    return layout !== null && holdsSamples(layout);
  },
  async open(source, context) {
    const head = longHeadOf(source);
    const layout = layoutOf(head);
    if (!layout) throw new UserError(say`it holds no table of numbers`);
    const { columns, firstRow } = layout;
    const times = timesOf(columns);
    const isStream = ({ name, column }: TableColumn): boolean =>
      (context.options.streams ?? []).some(([given]) =>
        [name.toLowerCase(), `ch${column + 1}`, String(column + 1)].includes(given.toLowerCase()),
      );
    const eeg = eegColumnsOf(layout).filter((column) => column !== times?.column);
    const numeric = columns.filter((column) => column.content === 'numbers' || eeg.includes(column));
    const names = uniqueNames(
      numeric.map((column) => {
        if (eeg.includes(column)) return column.name ? eegName(column.name) : `Ch${eeg.indexOf(column) + 1}`;
        return column.name || `Column ${column.column + 1}`;
      }),
    );

    const statedRateHz = times?.hasUnit && times.isEven ? times.sampleRateHz : null;
    const sampleRateHz = context.options.sampleRateHz ?? statedRateHz;
    const statedUnits = eeg.map(({ unit }) => voltageUnitOf(unit));
    const unit = context.options.unit ?? (statedUnits.every(Boolean) ? statedUnits[0] : undefined);
    if (!sampleRateHz || (!unit && (context.options.channels || !eeg.every(isStream))))
      throw unconfirmed(
        numeric.map((column, at) => ({
          name: names[at],
          looksLikeEeg: eeg.includes(column),
          holds: streamKindOf(names[at]),
          cells: column.cells,
        })),
        { sampleRateHz, unit },
        // Uneven times are arrival times, and the rate of a few of them would mislead.
        times?.isEven ? times.sampleRateHz : null,
      );

    const channels = numeric.map((column, index): Column => {
      const ownUnit =
        voltageUnitOf(column.unit) ?? (column.unit || (streamKindOf(column.name) ? '' : (unit ?? '')));
      return eeg.includes(column) && !isStream(column)
        ? { ...eegColumn(names[index], column.column), scale: uvPerUnit(ownUnit) }
        : otherColumn(names[index], column.column, ownUnit);
    });
    const counter = numeric.find((column) => COUNTER_NAME.test(column.name) || isPacketCounter(column));
    const isOwnTable = OWN_COLUMNS.every((own) => columns.some(({ name }) => name === own));
    const { file } = await readSamples(source, context, {
      format: sampleTable.name,
      head,
      firstRow,
      width: columns.length,
      names: columns.map(({ name, column, content }) =>
        content === 'nothing' || column === times?.column.column || name === 'data_kind'
          ? ''
          : name || `Column ${column + 1}`,
      ),
      channels,
      sampleRateHz,
      isRateInferred: context.options.sampleRateHz === undefined,
      ...clockOf(times, sampleRateHz),
      ...(counter && { counterColumn: counter.column, cycles: CYCLES }),
      markers: columns
        .filter(({ name }) => MARKER_NAME.test(name))
        .map(({ column }) => ({ column, isVerbatim: isOwnTable })),
    });
    const kinds = columns
      .find(({ name }) => /^data_kind$/i.test(name))
      ?.cells.map((cell) => cell.toLowerCase());
    const dataKind = (['simulated', 'replayed'] as const).find((kind) => kinds?.includes(kind));
    const eegUnit = statedUnits.find(Boolean) ?? unit;
    return {
      ...file,
      ...(eegUnit && eegUnit !== 'uV' && { eegUnit }),
      ...(dataKind && { dataKind }),
      ...(isOwnTable && { isOwnTable }),
    };
  },
};
