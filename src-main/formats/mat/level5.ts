// MathWorks, "MAT-File Format", level 5: what MATLAB writes with -v6 and -v7, and SciPy's savemat.
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import { buffered, ScratchFile, type ByteSource } from '../byte-source.ts';
import type { OpenContext } from '../format.ts';
import { NUMBER_TYPES, viewOf, type NumberType } from '../number-types.ts';
import { inflateInto } from '../wrappings/gzip.ts';
import {
  checkItemCount,
  countIn,
  damagedMat,
  MAX_TEXT_LENGTH,
  textValue,
  type MatValue,
  type Variables,
} from './values.ts';

const FILE_HEAD_BYTES = 128;
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const CLASS = { cell: 1, struct: 2, char: 4, firstNumeric: 6, lastNumeric: 15 };
const COMPLEX_FLAG = 0x800;
const MAX_VARIABLE_COUNT = 1000;
const MAX_STRUCT_VALUES = 4_000_000;
const { int8, uint8, int16, uint16, int32, uint32, float32, float64, int64, uint64 } = NUMBER_TYPES;
const TYPES: Partial<Record<number, NumberType>> = {
  1: int8,
  2: uint8,
  3: int16,
  4: uint16,
  5: int32,
  6: uint32,
  7: float32,
  9: float64,
  12: int64,
  13: uint64,
  16: uint8,
  17: uint16,
  18: uint32,
};

interface Element {
  source: ByteSource;
  isLittleEndian: boolean;
  type: number;
  position: number;
  size: number;
}

/** The elements that lie within one. */
function* partsOf({ source, isLittleEndian, position, size }: Element, most = Infinity): Generator<Element> {
  for (let at = position, count = 0; at + 8 <= position + size && count < most; count++) {
    const view = viewOf(source.read(at, 8));
    const word = view.getUint32(0, isLittleEndian);
    // Up to four bytes are packed in beside their tag.
    const isSmall = word >>> 16 !== 0;
    const part = {
      source,
      isLittleEndian,
      type: word & 0xffff,
      position: at + (isSmall ? 4 : 8),
      size: isSmall ? word >>> 16 : view.getUint32(4, isLittleEndian),
    };
    if (part.position + part.size > (isSmall ? at + 8 : position + size)) throw damagedMat();
    yield part;
    at = isSmall
      ? at + 8
      : part.position + (part.type === COMPRESSED ? part.size : 8 * Math.ceil(part.size / 8));
  }
}

function numbersIn(element: Element | undefined): number[] {
  const type = element && TYPES[element.type];
  if (!type) throw damagedMat();
  const count = Math.floor(element.size / type.bytes);
  checkItemCount(count);
  const view = viewOf(element.source.read(element.position, element.size));
  return range(count).map((at) => type.get(view, at * type.bytes, element.isLittleEndian));
}

const nameIn = (codes: number[]): string =>
  Buffer.from(codes)
    .toString('latin1')
    .replace(/\0[^]*/, '');

function arrayIn(element: Element): [name: string, value: MatValue] {
  if (element.type !== MATRIX) throw damagedMat();
  if (element.size === 0) return ['', { kind: 'other' }];
  const [flags, shape, label, first, second] = partsOf(element, 5);
  const [word] = numbersIn(flags);
  const kind = word & 0xff;
  // Objects, such as tables, have no dimensions here.
  if (kind > CLASS.lastNumeric) return ['', { kind: 'other' }];
  const dims = numbersIn(shape);
  if (dims.length > 32 || dims.some((length) => !Number.isInteger(length) || length < 0)) throw damagedMat();
  const count = countIn(dims);
  const itemsAfter = (skipped: number, wanted: number): Element[] => {
    checkItemCount(count);
    const items = [...partsOf(element, skipped + Math.min(wanted, MAX_STRUCT_VALUES))].slice(skipped);
    if (items.length < wanted) throw damagedMat();
    return items;
  };
  const valueOf = (): MatValue => {
    if (kind === CLASS.cell)
      return { kind: 'cells', items: () => itemsAfter(3, count).map((item) => arrayIn(item)[1]) };
    if (kind === CLASS.struct) {
      const [[length], codes] = [numbersIn(first), numbersIn(second)];
      const fields = range(length >= 1 ? Math.floor(codes.length / length) : 0).map((at) =>
        nameIn(codes.slice(at * length, (at + 1) * length)),
      );
      let items: Element[] | undefined;
      const valuesOf = (field: string): MatValue[] =>
        (items ??= itemsAfter(5, count * fields.length))
          .filter((_, at) => fields[at % fields.length] === field)
          .map((item) => arrayIn(item)[1]);
      return { kind: 'struct', fields, valuesOf };
    }
    if (kind === CLASS.char) {
      if (count === 0 || count > MAX_TEXT_LENGTH) return { kind: 'text', rows: [] };
      const codes = numbersIn(first);
      return textValue(
        first.type === UTF8
          ? Buffer.from(codes)
              .toString()
              .split('')
              .map((letter) => letter.charCodeAt(0))
          : codes,
        dims[0],
      );
    }
    if (kind < CLASS.firstNumeric || word & COMPLEX_FLAG || count === 0) return { kind: 'other' };
    const type = first && TYPES[first.type];
    if (!type || first.size !== count * type.bytes) throw damagedMat();
    const { source, isLittleEndian, position: offsetBytes } = first;
    return {
      kind: 'numbers',
      dims,
      values: () => numbersIn(first),
      stored: () => Promise.resolve({ source, offsetBytes, type, isLittleEndian }),
    };
  };
  return [nameIn(numbersIn(label)), valueOf()];
}

/** Compressed variables are unpacked into `scratch`. */
export async function readLevel5(
  source: ByteSource,
  scratch: ScratchFile,
  context: OpenContext,
): Promise<Variables> {
  const isLittleEndian = source.read(FILE_HEAD_BYTES - 2, 2).toString('latin1') === 'IM';
  const whole = {
    source: buffered(source),
    isLittleEndian,
    type: 0,
    position: FILE_HEAD_BYTES,
    size: source.size - FILE_HEAD_BYTES,
  };
  const variables: Variables = new Map();
  let count = 0;
  for (let element of partsOf(whole)) {
    if (++count > MAX_VARIABLE_COUNT)
      throw new UserError(say`it has more than the limit of ${MAX_VARIABLE_COUNT} variables`);
    if (element.type === COMPRESSED) {
      const position = scratch.size;
      await inflateInto(scratch, source, [element.position, element.position + element.size], context);
      [element] = partsOf({ ...whole, source: buffered(scratch), position, size: scratch.size - position });
      if (!element) throw damagedMat();
    }
    variables.set(...arrayIn(element));
  }
  return variables;
}
