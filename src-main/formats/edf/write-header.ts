// Kemp and Olivan 2003, section 2.1. Every field is printable ASCII of a fixed width.
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { isElectrodeLabel } from '../channels.ts';
import { MONTHS } from './origin.ts';

const NUMBER_WIDTH = 8;
const LABEL_WIDTH = 16;

export interface RecordShape {
  samplesPerRecord: number;
  recordSec: number;
}

export interface Limits {
  minUv: number;
  maxUv: number;
}

export interface FileLayout extends RecordShape {
  bytesPerSample: 2 | 3;
  recordCount: number;
  isContinuous: boolean;
  annotationBytes: number;
  limits: Limits[];
  /** The signals after the EEG. */
  others: (Limits & { label: string; unit: string; samplesPerRecord: number })[];
}

/** The nearest number in the direction of `round` that a field can hold. */
function fitted(value: number, round: (value: number) => number): number | undefined {
  for (let scale = 1e6; scale >= 1; scale /= 10) {
    const rounded = round(value * scale) / scale;
    if (String(rounded).length <= NUMBER_WIDTH && Math.abs(rounded) < 1e8) return rounded;
  }
  return undefined;
}

/** A rate is stored as samples over a duration of eight characters. The truest record, from 1 to 10 s if that fits. */
export function recordShapeFor(sampleRateHz: number, maxSamples = Infinity): RecordShape {
  const perSecond = Math.ceil(sampleRateHz);
  const longer = range(9 * perSecond + 1).map((more) => perSecond + more);
  const shorter = range(perSecond - 1).map((fewer) => perSecond - 1 - fewer);
  const errorOf = (shape: RecordShape): number =>
    Math.abs(shape.samplesPerRecord / shape.recordSec - sampleRateHz);
  let best = { samplesPerRecord: 1, recordSec: 1 };
  for (const count of [...longer, ...shorter].filter((one) => one <= maxSamples)) {
    const shape = { samplesPerRecord: count, recordSec: fitted(count / sampleRateHz, Math.round) || 1 };
    if (errorOf(shape) < errorOf(best)) best = shape;
    if (errorOf(best) === 0) break;
  }
  return best;
}

/** A channel's physical limits, rounded outward to fit the header, and never equal. */
export function limitsFor(channel: string, lowestUv: number, highestUv: number): Limits {
  const minUv = fitted(lowestUv, Math.floor);
  const maxUv = fitted(Math.max(highestUv, lowestUv + 1), Math.ceil);
  if (minUv === undefined || maxUv === undefined)
    throw new UserError(
      say`${channel} has values of 10 V or more, which EDF and BDF cannot state in µV. Export CSV.`,
    );
  return { minUv, maxUv };
}

/** The channels' names as the header can hold them, all different. One that is no known site is marked as EEG. */
export function edfLabels(channels: readonly string[], isEeg = true): string[] {
  const taken = new Set<string>();
  return channels.map((name) => {
    const ascii = name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/[^ -~]/gu, '_');
    const whole = !isEeg || isElectrodeLabel(ascii) ? ascii : `EEG ${ascii}`;
    let label = whole.slice(0, LABEL_WIDTH).trim();
    for (let copy = 2; taken.has(label); copy++) label = `${whole.slice(0, LABEL_WIDTH - 5)}-${copy}`;
    taken.add(label);
    return label;
  });
}

/** Both dates come from one value. The short one spans 1985 to 2084; outside that the start is unknown. */
function startFields(startedAt: string | null): { long: string; short: string } {
  // Section 2.1.3, item 8: local time. Where the start is known only in UTC, this computer's zone stands in for the place.
  const zoned = startedAt?.endsWith('Z') ? new Date(startedAt) : null;
  const start = zoned
    ? new Date(zoned.getTime() - 60_000 * zoned.getTimezoneOffset())
    : new Date(startedAt ? `${startedAt.replace(/[+-]\d\d:\d\d$/, '')}Z` : NaN);
  if (!(start.getUTCFullYear() >= 1985 && start.getUTCFullYear() <= 2084))
    return { long: 'X', short: '01.01.8500.00.00' };
  const [year, month, day, ...time] = start.toISOString().split(/\D/).slice(0, 6);
  return {
    long: `${day}-${MONTHS[Number(month) - 1]}-${year}`,
    short: `${day}.${month}.${year.slice(2)}${time.join('.')}`,
  };
}

export function headerText(session: Session, layout: FileLayout): string {
  const { bytesPerSample, samplesPerRecord } = layout;
  const signals = [
    ...edfLabels(session.channels).map((label, at) => ({
      ...layout.limits[at],
      label,
      unit: 'µV',
      samplesPerRecord,
    })),
    ...layout.others,
  ];
  const ascii = (unit: string): string =>
    unit
      .replace(/[µμ]/g, 'u')
      .replace('°', 'deg')
      .replace(/[^ -~]/gu, '')
      .slice(0, NUMBER_WIDTH);
  const name = bytesPerSample === 3 ? 'BDF' : 'EDF';
  const fullScale = 2 ** (8 * bytesPerSample - 1);
  const field = (value: string | number, width = NUMBER_WIDTH): string => String(value).padEnd(width);
  const each = (
    ofChannel: (index: number) => string | number,
    ofAnnotations: string | number,
    width?: number,
  ): string =>
    signals.map((_, index) => field(ofChannel(index), width)).join('') + field(ofAnnotations, width);
  const code = session.participant.replaceAll(' ', '_').replace(/[^!-~]/gu, encodeURIComponent);
  const start = startFields(session.startedAt);
  const equipment = session.dataKind === 'measured' ? 'Stillwave' : `Stillwave_${session.dataKind}`;
  return [
    bytesPerSample === 3 ? '\xffBIOSEMI' : field(0),
    field(`${code.length > 74 ? 'X' : code} X X X`, 80),
    field(`Startdate ${start.long} X X ${equipment}`, 80),
    start.short,
    field(256 * (signals.length + 2)),
    field(`${name}+${layout.isContinuous ? 'C' : 'D'}`, 44),
    field(layout.recordCount),
    field(layout.recordSec),
    field(signals.length + 1, 4),
    each((index) => signals[index].label, `${name} Annotations`, LABEL_WIDTH),
    each(() => '', '', 80),
    each((index) => ascii(signals[index].unit), ''),
    each((index) => signals[index].minUv, -1),
    each((index) => signals[index].maxUv, 1),
    each(() => -fullScale, -fullScale),
    each(() => fullScale - 1, fullScale - 1),
    each(() => '', '', 80),
    each((index) => signals[index].samplesPerRecord, layout.annotationBytes / bytesPerSample),
    each(() => '', '', 32),
  ].join('');
}
