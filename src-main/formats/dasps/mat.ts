import type * as H5 from 'h5wasm';
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import { DATA_KINDS, type DataKind } from '../../../src-shared/study/session/session.ts';
import { bytesSource } from '../byte-source.ts';
import { withHdf5 } from '../mat/hdf5.ts';
import { readCarried, type Carried } from '../study/carried.ts';

export const DASPS_RATE_HZ = 128;
export const PHASE_SAMPLES = 15 * DASPS_RATE_HZ;
export const PHASE_COUNT = 12;

/** HDF5 lists MATLAB's dimensions in reverse. */
export const SHAPE = [PHASE_COUNT, PHASE_SAMPLES, EPOC_CHANNELS.length];

/** Text that Stillwave's export adds where the signal is not a person's own. */
export const KIND_VARIABLE = 'stillwave_data_kind';

export const IDENTITY_ATTRIBUTE = 'stillwave_identity';

function readVariable<T>(
  bytes: Uint8Array,
  name: string,
  use: (variable: H5.Dataset | null, file: H5.File) => T,
): Promise<T> {
  const isOlder = /^MATLAB 5/.test(String.fromCharCode(...bytes.subarray(0, 8)));
  const damaged = (): UserError =>
    new UserError(
      isOlder
        ? say`it is in an older MATLAB format. Save it with -v7.3`
        : say`it is damaged, or not a MATLAB 7.3 file`,
    );
  return withHdf5(bytesSource(name, bytes), damaged, (file, h5) => {
    const variable = file.keys().includes(name) ? file.get(name) : null;
    return use(variable instanceof h5.Dataset ? variable : null, file);
  });
}

function valuesOf(data: H5.Dataset | null): Float32Array | Float64Array {
  if (!data) throw new UserError(say`it has no variable named "data"`);
  if (String(data.shape) !== String(SHAPE)) {
    throw new UserError(
      say`"data" is ${data.shape?.toReversed().join(' × ') ?? '?'}, where DASPS has ${SHAPE.toReversed().join(' × ')}`,
    );
  }
  const { value } = data;
  if (value instanceof Float32Array || value instanceof Float64Array) return value;
  throw new UserError(say`"data" does not hold floating-point numbers`);
}

/** `measured`, unless the file is marked otherwise. */
export function readDaspsKind(bytes: Uint8Array): Promise<DataKind> {
  return readVariable(bytes, KIND_VARIABLE, (variable) => {
    if (!variable) return 'measured';
    const letters = variable.shape?.every((length) => length < 100) ? variable.value : null;
    const kind = DATA_KINDS.find(
      (known) => letters instanceof Uint16Array && known === String.fromCharCode(...letters),
    );
    if (kind) return kind;
    throw new UserError(say`"${KIND_VARIABLE}" is not one of ${DATA_KINDS.join(', ')}`);
  });
}

/** What Stillwave's export says of the visit. */
export function readDaspsCarried(bytes: Uint8Array): Promise<Carried> {
  return readVariable(bytes, 'data', (_, { attrs }) => {
    const text = IDENTITY_ATTRIBUTE in attrs ? attrs[IDENTITY_ATTRIBUTE].value : null;
    return readCarried(typeof text === 'string' ? [text] : [], PHASE_COUNT * PHASE_SAMPLES);
  });
}

/** One participant's twelve phases, end to end. */
export async function readDaspsMat(bytes: Uint8Array): Promise<SampleBlock> {
  const values = await readVariable(bytes, 'data', valuesOf);
  if (!values.every(Number.isFinite)) throw new UserError(say`"data" holds values that are not finite`);
  return EPOC_CHANNELS.map((_, channel) =>
    new Float32Array(PHASE_COUNT * PHASE_SAMPLES).map(
      (__, sample) => values[sample * EPOC_CHANNELS.length + channel],
    ),
  );
}
