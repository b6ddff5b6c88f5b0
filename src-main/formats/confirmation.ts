// Asking for the rate or the unit that a file does not state.
import type { TablePreview, VoltageUnit } from '../../src-shared/api/reading.ts';
import { anyOf, say, way } from '../../src-shared/messages/message.ts';
import { numberIn } from './delimited/cells.ts';
import { NeedsConfirmation } from './format.ts';
import { middleOf, stepsOf } from './series.ts';

const PREVIEW_ROWS = 8;

/** Only a suggestion. EEG moves by microvolts from one sample to the next, whatever its offset. */
function likelyUnit(columns: TablePreview['columns']): VoltageUnit | null {
  const steps = columns.flatMap(({ cells, looksLikeEeg }) =>
    looksLikeEeg ? stepsOf(cells.slice(0, 100).map(numberIn)).map(Math.abs) : [],
  );
  const step = middleOf(steps.filter((size) => size > 0));
  if (step < 2e-4) return 'V';
  return step < 0.1 ? 'mV' : step < 2000 ? 'uV' : null;
}

/** `likelyRateHz` is offered where the rate is not known. */
export function unconfirmed(
  columns: TablePreview['columns'],
  { sampleRateHz, unit }: { sampleRateHz?: number | null; unit?: VoltageUnit },
  likelyRateHz: number | null = null,
): NeedsConfirmation {
  const unknown = anyOf([...(sampleRateHz ? [] : [say`sample rate`]), ...(unit ? [] : [say`unit`])]);
  return new NeedsConfirmation(
    say`this table does not state its ${unknown}. ${way('Confirm how to read it with --rate and --unit, and choose the EEG columns with --channels', say`Choose “Confirm…” to say how to read it`)}`,
    {
      columns: columns.map((column) => ({ ...column, cells: column.cells.slice(0, PREVIEW_ROWS) })),
      sampleRateHz: sampleRateHz ?? likelyRateHz,
      unit: unit ?? likelyUnit(columns),
    },
  );
}
