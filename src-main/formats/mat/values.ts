// What a MAT-file holds, whichever its version. Nothing large is read until it is asked for.
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import type { StoredMatrix } from '../matrix.ts';

const MAX_ITEM_COUNT = 200_000;
/** A longer one is a history or a comment, which is not needed. */
export const MAX_TEXT_LENGTH = 2 ** 15;

export interface MatNumbers {
  kind: 'numbers';
  /** The first runs fastest. */
  dims: number[];
  stored(): Promise<Pick<StoredMatrix, 'source' | 'offsetBytes' | 'type' | 'isLittleEndian'>>;
  values(): number[];
}

export type MatValue =
  | MatNumbers
  /** A row for each row of a character array. */
  | { kind: 'text'; rows: string[] }
  | { kind: 'cells'; items(): MatValue[] }
  /** Of each element of a struct array; none if it has no such field. */
  | { kind: 'struct'; fields: string[]; valuesOf(field: string): MatValue[] }
  | { kind: 'other' };

export type Variables = Map<string, MatValue>;

export const damagedMat = (): UserError =>
  new UserError(say`this MATLAB file is damaged or incomplete. Copy it again`);
export const countIn = (dims: readonly number[]): number => dims.reduce((count, length) => count * length, 1);

export function checkItemCount(count: number): void {
  if (count > MAX_ITEM_COUNT)
    throw new UserError(
      say`it has a list longer than the limit of ${MAX_ITEM_COUNT.toLocaleString('en')} items`,
    );
}

/** MATLAB stores a character array column by column. */
export function textValue(codes: readonly number[], rowCount: number): MatValue {
  const rows = range(codes.length === 0 ? 0 : Math.min(rowCount, codes.length)).map((row) => {
    let text = '';
    for (let at = row; at < codes.length; at += rowCount) text += String.fromCharCode(codes[at]);
    return text.replace(/[\0 ]+$/, '');
  });
  return { kind: 'text', rows };
}

export function scalarOf(value: MatValue | undefined): number | undefined {
  return value?.kind === 'numbers' && countIn(value.dims) === 1 ? value.values()[0] : undefined;
}

/** Of a character array, a cell array of them, or a number. */
export function textsOf(value: MatValue | undefined, depth = 0): string[] {
  if (value?.kind === 'text') return value.rows;
  if (value?.kind === 'cells' && depth < 2)
    return value.items().map((item) => textsOf(item, depth + 1).at(0) ?? '');
  const number = scalarOf(value);
  return number === undefined ? [] : [String(number)];
}

/** Those of a single struct; none for anything else. */
export function fieldsIn(value: MatValue | undefined): Variables {
  if (value?.kind !== 'struct') return new Map();
  return new Map(
    value.fields.flatMap((field) => {
      const all = value.valuesOf(field);
      return all.length === 1 ? [[field, all[0]] as const] : [];
    }),
  );
}
