// When and by what a file was recorded. EDF+ section 2.1.3: Startdate dd-MMM-yyyy code technician equipment
import { say, type Words } from '../../../src-shared/messages/message.ts';
import type { DataKind } from '../../../src-shared/study/session/session.ts';
import { wallClockMs } from '../calendar.ts';

export const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');
const KIND_BY_EQUIPMENT = new Map<string, DataKind>([
  ['Stillwave_simulated', 'simulated'],
  ['Stillwave_replayed', 'replayed'],
]);

export interface EdfOrigin {
  /** On the recorder's wall clock. NaN if unknown. */
  startMs: number;
  dataKind?: DataKind;
}

function threeNumbers(text: string): number[] {
  return /^(\d\d?)\D+(\d\d?)\D+(\d\d?)$/.exec(text)?.slice(1).map(Number) ?? [NaN, NaN, NaN];
}

// Warnings name a field but never quote it, since a careless writer may have let a name run into it.
function startOf(longDate: string, date: string, time: string, warnings: Words[]): number {
  const unknown = (cause: Words): number => {
    warnings.push(say`${cause}, so it is not known when the recording began.`);
    return NaN;
  };
  const [day, month, shortYear] = threeNumbers(date);
  const short = [shortYear + (shortYear < 85 ? 2000 : 1900), month, day];
  const [longDay, monthName = '', longYear] = longDate.toUpperCase().split('-');
  const long = [Number(longYear), MONTHS.indexOf(monthName) + 1, Number(longDay)];
  const [hasShort, hasLong] = [short, long].map((parts) => !Number.isNaN(wallClockMs(parts)));

  // Anonymisers write the format's earliest day.
  if (!hasLong && date === '01.01.85') return NaN;
  if (!hasShort && !hasLong) return unknown(say`The header's start date is not a date`);
  if (hasShort && hasLong && [long[0] % 100, long[1], long[2]].join() !== [shortYear, month, day].join())
    return unknown(say`The header's start date and the date in its recording field differ`);
  const startMs = wallClockMs([...(hasLong ? long : short), ...threeNumbers(time)]);
  if (Number.isNaN(startMs)) return unknown(say`The header's start time is not a time`);
  // From 2085 on, the short date has no year.
  if (!hasShort && !date.endsWith('yy'))
    warnings.push(say`The header's start date is not a date. The one in its recording field was used.`);
  return startMs;
}

export function readOrigin(recordingField: string, date: string, time: string, warnings: Words[]): EdfOrigin {
  const subfields = /^Startdate /i.test(recordingField) ? recordingField.split(/ +/) : [];
  return {
    startMs: startOf(subfields.at(1) ?? '', date, time, warnings),
    dataKind: KIND_BY_EQUIPMENT.get(subfields[4]),
  };
}
