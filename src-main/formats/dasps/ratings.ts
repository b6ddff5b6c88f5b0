import { UserError } from '../../../src-shared/errors.ts';
import { say, type Words } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import { TOTAL_ITEM } from '../../../src-shared/study/questionnaires/questionnaire.ts';
import { participantCodeSchema, type Response } from '../../../src-shared/study/session/session.ts';
import type { Rating } from '../../../src-shared/study/session/trials.ts';
import type { Sheet } from '../table/sheets.ts';

export const SITUATION_COUNT = 6;

export interface DaspsRatings {
  /** By situation, from 1. An empty cell leaves its answer out. */
  sam: Map<number, Partial<Rating>>;
  hamaBefore?: number;
  hamaAfter?: number;
  mostDistressing?: string;
}

/** Matched against headers reduced to lower-case letters and digits. `Hmilton1` is the published spelling. */
const HEADERS = {
  participant: /^(id)?(participant|subject)(id)?$/,
  situation: /^(id)?situation(id)?$/,
  valence: /^valence$/,
  arousal: /^arousal$/,
  hamaBefore: /^(ha?milton1|hamabefore)$/,
  hamaAfter: /^(ha?milton2|hamaafter)$/,
  mostDistressing: /^(situationprovocante|mostdistressing)$/,
};
type Column = keyof typeof HEADERS;

const SUMMARY_LABEL = /^((grand )?totals?|sum|mean|average|somme|moyenne)\s?:?$/i;

function isNamed(cell: string, column: Column): boolean {
  return HEADERS[column].test(cell.toLowerCase().replace(/[^a-z0-9]/g, ''));
}

function columnOf(row: readonly string[], column: Column): number {
  return row.findIndex((cell) => isNamed(cell, column));
}

function refuseRepeatedColumns(header: readonly string[], rowNumber: number): void {
  for (const column of Object.keys(HEADERS) as Column[]) {
    const names = header.filter((cell) => isNamed(cell, column));
    if (names.length > 1)
      throw new UserError(say`row ${rowNumber}: two columns are named "${names[0]}". Rename or remove one`);
  }
}

function isHeader(row: readonly string[]): boolean {
  return (['participant', 'situation', 'valence', 'arousal'] as const).every(
    (column) => columnOf(row, column) >= 0,
  );
}

/** `S01`, from `S01`, `s1` or `1`. */
export function daspsCode(text: string): string | null {
  const number = /^S?\s*0*(\d{1,4})$/i.exec(text)?.[1];
  return number ? `S${number.padStart(2, '0')}` : null;
}

/** A whole number, perhaps with a word after it, as in `25:moderate`. The word is ignored: labels are computed. */
function wholeNumber(cell: string, what: Words, lowest: number, highest: number): number | undefined {
  if (/^(|-|n\/?a)$/i.test(cell)) return undefined;
  const written = /^\+?(\d+(?:[.,]\d{1,2})?(?:E[+-]\d+)?)(?:[\s:(-]+\p{L}[\p{L}\s)]*)?$/iu.exec(
    cell.normalize('NFKC'),
  );
  const value = Number(written?.[1].replace(',', '.'));
  if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
  throw new UserError(say`${what} is "${cell}", but must be a whole number from ${lowest} to ${highest}`);
}

function addRow(person: DaspsRatings, cell: (column: Column) => string): void {
  const situation = wholeNumber(cell('situation'), say`the situation`, 1, SITUATION_COUNT);
  if (situation === undefined) throw new UserError(say`the situation number is missing`);
  if (person.sam.has(situation))
    throw new UserError(
      say`situation ${situation} occurs twice for one participant. Is a participant's code missing?`,
    );
  person.sam.set(situation, {
    valence: wholeNumber(cell('valence'), 'valence', 1, 9),
    arousal: wholeNumber(cell('arousal'), 'arousal', 1, 9),
  });
  for (const form of ['hamaBefore', 'hamaAfter'] as const) {
    const total = wholeNumber(cell(form), say`the HAM-A total`, 0, 56);
    if (total !== undefined && (person[form] ?? total) !== total) {
      throw new UserError(
        say`the HAM-A total is ${total}, but an earlier row of this participant has ${String(person[form])}`,
      );
    }
    person[form] ??= total;
  }
  person.mostDistressing ||= cell('mostDistressing') || undefined;
}

/** `dasps`: `1` and `s1` are S01, and nothing else is a code. `any`: codes are taken as written. */
export type CodeStyle = 'dasps' | 'any';

/** Ratings by participant code; null if no sheet has the columns. A code holds until the next one. */
export function parseRatings(
  sheets: readonly Sheet[],
  codes: CodeStyle = 'dasps',
): Map<string, DaspsRatings> | null {
  const sheet = sheets.find((candidate) => candidate.some(isHeader));
  if (!sheet) return null;
  const headerIndex = sheet.findIndex(isHeader);
  refuseRepeatedColumns(sheet[headerIndex], headerIndex + 1);
  const ratings = new Map<string, DaspsRatings>();
  let person: DaspsRatings | undefined;
  for (let index = headerIndex + 1; index < sheet.length; index++) {
    const row = sheet[index];
    const cell = (column: Column): string => row[columnOf(sheet[headerIndex], column)] ?? '';
    const written = /^\d/.test(cell('situation'))
      ? participantCodeSchema.safeParse(cell('participant')).data
      : null;
    const code =
      codes === 'dasps'
        ? daspsCode(cell('participant'))
        : ([...ratings.keys()].find((known) => known.toLowerCase() === written?.toLowerCase()) ?? written);
    // An empty row, a repeated header, or a footnote, which has neither a code nor a situation.
    const isRemark =
      !code &&
      !/^\d/.test(cell('situation')) &&
      (cell('participant') !== '' || !/\d/.test(cell('valence') + cell('arousal')));
    if (isRemark || SUMMARY_LABEL.test(row.find((text) => text !== '') ?? '')) continue;
    try {
      if (code) ratings.set(code, (person = ratings.get(code) ?? { sam: new Map() }));
      else if (cell('participant') !== '')
        throw new UserError(say`"${cell('participant')}" is not a participant code such as S01`);
      if (!person) throw new UserError(say`the participant code is missing`);
      addRow(person, cell);
    } catch (error) {
      throw error instanceof UserError ? new UserError(say`row ${index + 1}: ${error.words}`) : error;
    }
  }
  return ratings;
}

/** What a participant's rows leave unanswered. */
export function missingAnswers({ sam, hamaBefore, hamaAfter }: DaspsRatings): Words[] {
  return [
    ...range(SITUATION_COUNT)
      .map((index) => index + 1)
      .filter(
        (situation) => sam.get(situation)?.valence === undefined || sam.get(situation)?.arousal === undefined,
      )
      .map((situation) => say`the rating of situation ${situation}`),
    ...(hamaBefore === undefined ? [say`HAM-A before`] : []),
    ...(hamaAfter === undefined ? [say`HAM-A after`] : []),
  ];
}

export function responsesOf({ sam, hamaBefore, hamaAfter, mostDistressing }: DaspsRatings): Response[] {
  const answer = (form: string, trial: number | null, item: string, value?: number | string): Response[] =>
    value === undefined ? [] : [{ form, trial, attempt: 1, item, value, carried: false, sample: null }];
  return [
    ...answer('hamaBefore', null, TOTAL_ITEM, hamaBefore),
    ...[...sam]
      .sort(([a], [b]) => a - b)
      .flatMap(([trial, { valence, arousal }]) => [
        ...answer('sam', trial, 'valence', valence),
        ...answer('sam', trial, 'arousal', arousal),
      ]),
    ...answer('hamaAfter', null, TOTAL_ITEM, hamaAfter),
    ...answer('mostDistressing', null, 'note', mostDistressing),
  ];
}
