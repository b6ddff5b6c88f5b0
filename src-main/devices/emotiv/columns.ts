// Reads the rows of Cortex's streams by the `cols` of their subscription.
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { electrodeName } from '../../../src-shared/signal/electrodes.ts';
import type { DeviceReport } from '../driver.ts';
import { isNumber, listOf, type Fields } from './json.ts';

export interface EegSample {
  counter: number;
  /** Cortex's stamp, in Unix time. */
  timeMs: number;
  /** Null if Cortex made the sample up. */
  valuesUv: number[] | null;
}

export interface EegColumns {
  channels: string[];
  /** Null for a row that is not whole. */
  read(message: Fields): EegSample | null;
}

/** By Emotiv's grade, whose colours are black, red, orange, light green and green. */
const CONTACTS = ['poor', 'poor', 'fair', 'good', 'good'] as const;
const BATTERY_STEPS = 4;

function electrodesIn(cols: unknown[]): Map<string, number> {
  const electrodes = new Map<string, number>();
  cols.forEach((label, index) => {
    const name = typeof label === 'string' ? electrodeName(label) : null;
    if (name !== null) electrodes.set(name, index);
  });
  return electrodes;
}

export function eegColumns(cols: unknown[]): EegColumns {
  const electrodes = electrodesIn(cols);
  const indexes = [...electrodes.values()];
  const [counterAt, interpolatedAt] = [cols.indexOf('COUNTER'), cols.indexOf('INTERPOLATED')];
  if (counterAt < 0 || indexes.length === 0)
    throw new UserError(
      say`EMOTIV Launcher sends the signal in a form that Stillwave cannot read. Update both.`,
    );
  return {
    channels: [...electrodes.keys()],
    read({ eeg, time }) {
      const row = listOf(eeg);
      const counter = row[counterAt];
      if (row.length !== cols.length || !isNumber(time) || !Number.isFinite(1000 * time)) return null;
      if (!isNumber(counter) || counter !== counter >>> 0) return null;
      if (row[interpolatedAt]) return { counter, timeMs: 1000 * time, valuesUv: null };
      const valuesUv = indexes.map((index) => row[index]);
      const isValue = (value: unknown): value is number => isNumber(value) && isNumber(Math.fround(value));
      return valuesUv.every(isValue) ? { counter, timeMs: 1000 * time, valuesUv } : null;
    },
  };
}

/** The strength of the radio link in a row of `dev`, from 0 to 1. */
export function radioSignalOf(cols: unknown[], row: unknown[]): unknown {
  return row[cols.indexOf('Signal')];
}

export function reportOf(cols: unknown[], row: unknown[]): DeviceReport {
  const report: DeviceReport = {};
  const [percent, steps] = [row[cols.indexOf('BatteryPercent')], row[cols.indexOf('Battery')]];
  if (isNumber(percent) && percent >= 0 && percent <= 100) report.batteryPercent = percent;
  else if (isNumber(steps) && steps >= 0 && steps <= BATTERY_STEPS)
    report.batteryPercent = (100 * steps) / BATTERY_STEPS;

  // The sensors are a list within the list, in `cols` as in the row.
  const sensorsAt = cols.findIndex(Array.isArray);
  const grades = listOf(row[sensorsAt]);
  for (const [name, index] of electrodesIn(listOf(cols[sensorsAt]))) {
    const grade = grades[index];
    const contact = isNumber(grade) ? CONTACTS[Math.round(grade)] : undefined;
    if (contact) (report.contact ??= {})[name] = contact;
  }
  return report;
}
