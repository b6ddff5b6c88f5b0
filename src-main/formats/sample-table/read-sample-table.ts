// Any table with one row per sample. What it does not state, the user confirms.
import type { TablePreview, VoltageUnit } from '../../../src-shared/api/reading.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { eegName, uniqueNames, uvPerUnit } from '../channels.ts';
import { numberIn } from '../delimited/cells.ts';
import { headOf, longHeadOf } from '../delimited/head.ts';
import { type Column, eegColumn, otherColumn, type Plan, readSamples } from '../delimited/read-samples.ts';
import { EMOTIV_CYCLES } from '../emotiv/read-emotiv.ts';
import { type Format, NeedsConfirmation } from '../format.ts';
import { middleOf, stepsOf } from '../series.ts';
import {
  eegColumnsOf,
  holdsSamples,
  layoutOf,
  MARKER_NAME,
  type TableColumn,
  voltageUnitOf,
} from './layout.ts';
import { type Times, timesOf } from './times.ts';

const PREVIEW_ROWS = 8;
const OWN_COLUMNS = ['phase', 'trial', 'annotation'];

/** Only a suggestion. EEG moves by microvolts from one sample to the next, whatever its offset. */
function likelyUnit(eeg: readonly TableColumn[]): VoltageUnit | null {
  const steps = eeg.flatMap(({ cells }) => stepsOf(cells.slice(0, 100).map(numberIn)).map(Math.abs));
  const step = middleOf(steps.filter((size) => size > 0));
  if (step < 2e-4) return 'V';
  return step < 0.1 ? 'mV' : step < 2000 ? 'uV' : null;
}

/** Times are used only where they agree with the rate. */
function clockOf(times: Times | null, sampleRateHz: number): Partial<Plan> {
  if (!times) return {};
  const error = Math.abs((times.sampleRateHz ?? Infinity) / sampleRateHz - 1);
  if (error > (times.isEven ? 0.02 : 0.15))
    return {
      warnings: [`The time column does not fit ${sampleRateHz} Hz and was not used, so gaps cannot be seen.`],
    };
  return {
    timeSec: times.read,
    isLocalTime: times.column.content === 'clock',
    ...(times.isEven && { jitterSec: 'exact' }),
  };
}

export const sampleTable: Format = {
  name: 'Table of samples',
  extensions: ['.csv', '.tsv', '.txt'],
  recognises(head) {
    const layout = layoutOf(headOf(head));
    return layout !== null && holdsSamples(layout);
  },
  async open(source, context) {
    const head = longHeadOf(source);
    const layout = layoutOf(head);
    if (!layout) throw new UserError('it holds no table of numbers');
    const { columns, firstRow } = layout;
    const times = timesOf(columns);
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
    if (!sampleRateHz || !unit) {
      const preview: TablePreview = {
        columns: numeric.map((column, index) => ({
          name: names[index],
          looksLikeEeg: eeg.includes(column),
          cells: column.cells.slice(0, PREVIEW_ROWS),
        })),
        // Uneven times are arrival times, and the rate of a few of them would mislead.
        sampleRateHz: sampleRateHz ?? (times?.isEven ? times.sampleRateHz : null),
        unit: unit ?? likelyUnit(eeg),
      };
      const unknown = [!sampleRateHz && 'sample rate', !unit && 'unit'].filter(Boolean).join(' or ');
      throw new NeedsConfirmation(
        `this table does not state its ${unknown}. Confirm how to read it with --rate and --unit, and choose the EEG columns with --channels`,
        preview,
      );
    }

    const channels = numeric.map((column, index): Column => {
      const ownUnit = voltageUnitOf(column.unit) ?? (column.unit || unit);
      return eeg.includes(column)
        ? { ...eegColumn(names[index], column.column), scale: uvPerUnit(ownUnit) }
        : otherColumn(names[index], column.column, ownUnit);
    });
    const counter = numeric.find(({ name }) => /^(EEG\.)?counter$/i.test(name));
    const isOwnTable = OWN_COLUMNS.every((own) => columns.some(({ name }) => name === own));
    const { file } = await readSamples(source, context, {
      format: sampleTable.name,
      head,
      firstRow,
      width: columns.length,
      channels,
      sampleRateHz,
      isRateInferred: context.options.sampleRateHz === undefined,
      ...clockOf(times, sampleRateHz),
      ...(counter && { counterColumn: counter.column, cycles: EMOTIV_CYCLES }),
      markers: columns
        .filter(({ name }) => MARKER_NAME.test(name))
        .map(({ column }) => ({ column, isVerbatim: isOwnTable })),
    });
    const kinds = columns
      .find(({ name }) => /^data_kind$/i.test(name))
      ?.cells.map((cell) => cell.toLowerCase());
    const dataKind = (['simulated', 'replayed'] as const).find((kind) => kinds?.includes(kind));
    return { ...file, ...(dataKind && { dataKind }), ...(isOwnTable && { isOwnTable }) };
  },
};
