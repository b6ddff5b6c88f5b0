// MATLAB 7.3 files, which are HDF5. The library reads only from its own memory, so the whole file goes there.
import { randomUUID } from 'node:crypto';
import type * as H5 from 'h5wasm';
import { UserError } from '../../../src-shared/errors.ts';
import { type ByteSource, ScratchFile } from '../byte-source.ts';
import { GIGABYTE } from '../files.ts';
import type { OpenContext } from '../format.ts';
import { NUMBER_TYPES } from '../number-types.ts';
import { tooLargeUnpacked } from '../wrappings/gzip.ts';
import {
  checkItemCount,
  countIn,
  type MatNumbers,
  type MatValue,
  MAX_TEXT_LENGTH,
  textValue,
  type Variables,
} from './values.ts';

export const MAX_HDF5_BYTES = GIGABYTE;
const VALUES_PER_READ = 2 ** 20;

/** Opens the bytes for as long as `use` takes. An error of the library's becomes `damaged()`. */
export async function withHdf5<T>(
  source: ByteSource,
  damaged: () => UserError,
  use: (file: H5.File, h5: typeof H5) => T | Promise<T>,
): Promise<T> {
  const h5 = await import('h5wasm');
  const module = await h5.ready;
  // Otherwise a damaged chunk is only printed, and reads as zeros.
  module.activate_throwing_error_handler();
  // A name in the WebAssembly module's own memory, not on disk.
  const name = randomUUID();
  module.FS.writeFile(name, source.read(0, source.size), { canOwn: true } as object);
  let file: H5.File | undefined;
  try {
    return await use((file = new h5.File(name, 'r')), h5);
  } catch (error) {
    throw error instanceof UserError || (error as NodeJS.ErrnoException).code === 'ENOSPC'
      ? error
      : damaged();
  } finally {
    file?.close();
    module.FS.unlink(name);
  }
}

const plain = (values: unknown): number[] => Array.from(values as ArrayLike<number | bigint>, Number);

/** Numbers that are asked for whole are copied into `scratch`, piece by piece. */
export function hdf5Variables(
  file: H5.File,
  h5: typeof H5,
  scratch: ScratchFile,
  limitBytes: number,
  { tick }: OpenContext,
): Variables {
  const attribute = (node: H5.Dataset | H5.Group, name: string): unknown => node.attrs[name]?.value;
  const referred = (data: H5.Dataset): MatValue[] => {
    checkItemCount(countIn(data.shape ?? []));
    return (data.value as H5.Reference[]).map((reference) => valueOf(file.dereference(reference)));
  };

  async function copy(data: H5.Dataset, shape: number[]): ReturnType<MatNumbers['stored']> {
    const offsetBytes = scratch.size;
    if (offsetBytes + 8 * countIn(shape) > limitBytes) throw tooLargeUnpacked(limitBytes);
    const step = Math.ceil(VALUES_PER_READ / countIn(shape.slice(1)));
    for (let from = 0; from < shape[0]; from += step) {
      await tick(from / shape[0]);
      const values = data.slice([[from, Math.min(shape[0], from + step)]]) as ArrayLike<number | bigint>;
      scratch.append(new Uint8Array(Float64Array.from(values, Number).buffer));
    }
    return { source: scratch, offsetBytes, type: NUMBER_TYPES.float64, isLittleEndian: true };
  }

  function valueOf(node: unknown): MatValue {
    if (node instanceof h5.Group) {
      const fields = node.keys();
      // A field of a struct array is a list of references, without a class of its own.
      const valuesOf = (field: string): MatValue[] => {
        const member = fields.includes(field) ? node.get(field) : null;
        if (
          member instanceof h5.Dataset &&
          member.dtype === 'Reference' &&
          !attribute(member, 'MATLAB_class')
        )
          return referred(member);
        return member ? [valueOf(member)] : [];
      };
      return { kind: 'struct', fields, valuesOf };
    }
    if (!(node instanceof h5.Dataset) || !node.shape?.length || attribute(node, 'MATLAB_empty'))
      return { kind: 'other' };
    const { shape } = node;
    const dims = shape.toReversed();
    if (node.dtype === 'Reference') return { kind: 'cells', items: () => referred(node) };
    if (typeof node.dtype !== 'string' || !/^[<>|]?[bhiqfd]$/i.test(node.dtype)) return { kind: 'other' };
    const values = (): number[] => {
      checkItemCount(countIn(dims));
      return plain(node.value);
    };
    if (attribute(node, 'MATLAB_class') === 'char')
      return textValue(countIn(dims) > MAX_TEXT_LENGTH ? [] : values(), dims[0]);
    return { kind: 'numbers', dims, values, stored: () => copy(node, shape) };
  }

  return new Map(
    file.keys().flatMap((name) => (name.startsWith('#') ? [] : [[name, valueOf(file.get(name))] as const])),
  );
}
