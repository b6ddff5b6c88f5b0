// A MATLAB 7.3 file is HDF5 behind a 512-byte user block, with each variable's class in an attribute.
import type * as H5 from 'h5wasm';
import { IDENTITY_ATTRIBUTE } from './mat.ts';

const USER_BLOCK_BYTES = 512;
const TEXT_BYTES = 116;
const VERSION_AT = 124;
/** In a version 0 superblock with 8-byte addresses. */
const BASE_ADDRESS_AT = 24;
const END_ADDRESS_AT = 40;

/** A name in the WebAssembly module's own memory, not on disk. */
const SCRATCH_FILE = 'output.mat';

/** `shape` is in HDF5's order, the reverse of MATLAB's. */
export type MatValue = string | { data: Float32Array | Float64Array; shape: number[] };

function addText(file: H5.File, name: string, text: string): H5.Dataset {
  if (text === '') {
    // An empty array is stored as its dimensions.
    const empty = file.create_dataset({ name, data: new BigUint64Array(2), shape: [2] });
    empty.create_attribute('MATLAB_empty', 1, [], '<B');
    return empty;
  }
  const data = new Uint16Array(text.length).map((_, index) => text.charCodeAt(index));
  const letters = file.create_dataset({ name, data, shape: [text.length, 1] });
  letters.create_attribute('MATLAB_int_decode', 2, [], '<i');
  return letters;
}

function addVariable(file: H5.File, name: string, value: MatValue): void {
  const isText = typeof value === 'string';
  const variable = isText ? addText(file, name, value) : file.create_dataset({ name, ...value });
  const matlabClass = isText ? 'char' : value.data instanceof Float32Array ? 'single' : 'double';
  variable.create_attribute('MATLAB_class', matlabClass, [], `S${matlabClass.length}`);
}

/** h5wasm cannot reserve a user block, so the superblock's two absolute addresses are moved here. */
function withUserBlock(hdf5: Uint8Array): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(USER_BLOCK_BYTES), hdf5]);
  bytes.write('MATLAB 7.3 MAT-file, Platform: Stillwave, HDF5 schema 1.00 .'.padEnd(TEXT_BYTES), 'latin1');
  bytes.write('\x00\x02IM', VERSION_AT, 'latin1');
  bytes.writeBigUInt64LE(BigInt(USER_BLOCK_BYTES), USER_BLOCK_BYTES + BASE_ADDRESS_AT);
  bytes.writeBigUInt64LE(BigInt(bytes.length), USER_BLOCK_BYTES + END_ADDRESS_AT);
  return bytes;
}

/** `identity` is kept in an attribute of the file, which MATLAB does not take for a variable. */
export async function matOf(variables: Record<string, MatValue>, identity?: string): Promise<Buffer> {
  const h5 = await import('h5wasm');
  const { FS } = await h5.ready;
  // MATLAB's own files use the earliest layout, which all its versions read.
  const file = new h5.File(SCRATCH_FILE, 'w', { libver: ['earliest', 'v108'] });
  try {
    for (const [name, value] of Object.entries(variables)) addVariable(file, name, value);
    if (identity) file.create_attribute(IDENTITY_ATTRIBUTE, identity, [], `S${identity.length}`);
  } finally {
    file.close();
  }
  const hdf5 = FS.readFile(SCRATCH_FILE);
  FS.unlink(SCRATCH_FILE);
  return withUserBlock(hdf5);
}
