import { UserError } from '../../../src-shared/errors.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';

export const DASPS_RATE_HZ = 128;
export const PHASE_SAMPLES = 15 * DASPS_RATE_HZ;
export const PHASE_COUNT = 12;

/** HDF5 lists MATLAB's dimensions in reverse. */
const SHAPE = [PHASE_COUNT, PHASE_SAMPLES, EPOC_CHANNELS.length];

/** A name in the WebAssembly module's own memory, not on disk. */
const SCRATCH_FILE = 'input.mat';

async function readDataVariable(bytes: Uint8Array): Promise<Float32Array | Float64Array> {
  const h5 = await import('h5wasm');
  const module = await h5.ready;
  // Otherwise a damaged chunk is only printed, and reads as zeros.
  module.activate_throwing_error_handler();
  module.FS.writeFile(SCRATCH_FILE, bytes);
  let file: InstanceType<typeof h5.File> | undefined;
  try {
    file = new h5.File(SCRATCH_FILE, 'r');
    const data = file.keys().includes('data') ? file.get('data') : null;
    if (!(data instanceof h5.Dataset)) throw new UserError('it has no variable named "data"');
    if (String(data.shape) !== String(SHAPE)) {
      throw new UserError(
        `"data" is ${data.shape?.toReversed().join(' × ')}, where DASPS has ${SHAPE.toReversed().join(' × ')}`,
      );
    }
    const { value } = data;
    if (value instanceof Float32Array || value instanceof Float64Array) return value;
    throw new UserError('"data" does not hold floating-point numbers');
  } catch (error) {
    if (error instanceof UserError) throw error;
    const isOlder = /^MATLAB 5/.test(String.fromCharCode(...bytes.subarray(0, 8)));
    throw new UserError(
      isOlder
        ? 'it is in an older MATLAB format. Save it with -v7.3'
        : 'it is damaged, or not a MATLAB 7.3 file',
    );
  } finally {
    file?.close();
    module.FS.unlink(SCRATCH_FILE);
  }
}

/** One participant's twelve phases, end to end. */
export async function readDaspsMat(bytes: Uint8Array): Promise<SampleBlock> {
  const values = await readDataVariable(bytes);
  if (!values.every(Number.isFinite)) throw new UserError('"data" holds values that are not finite');
  return EPOC_CHANNELS.map((_, channel) =>
    new Float32Array(PHASE_COUNT * PHASE_SAMPLES).map(
      (__, sample) => values[sample * EPOC_CHANNELS.length + channel],
    ),
  );
}
