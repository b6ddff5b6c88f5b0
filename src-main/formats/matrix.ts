import type { ByteSource } from './byte-source.ts';
import { finiteOrMissing } from './channels.ts';
import { MEGABYTE } from './files.ts';
import { type NumberType, viewOf } from './number-types.ts';
import type { RecordingFile } from './recording-file.ts';

const BYTES_PER_READ = 4 * MEGABYTE;

/** Samples that lie in a file as one array. */
export interface StoredMatrix {
  source: ByteSource;
  offsetBytes: number;
  type: NumberType;
  isLittleEndian: boolean;
  /** One channel after another, and not one sample of each in turn. */
  isVectorised: boolean;
  channelCount: number;
  sampleCount: number;
}

/** `gains` turn each channel's stored numbers into its values. */
export function matrixReader(matrix: StoredMatrix, gains: readonly number[]): RecordingFile['read'] {
  const { source, offsetBytes, type, isLittleEndian, isVectorised, channelCount } = matrix;
  const stride = type.bytes * (isVectorised ? 1 : channelCount);
  const perRead = Math.ceil(BYTES_PER_READ / stride);
  const rowsAt = (first: number, count: number): DataView =>
    viewOf(source.read(offsetBytes + first * stride, count * stride));
  return (indices, { startSample, sampleCount }) => {
    const result = indices.map(() => new Float64Array(sampleCount));
    for (let done = 0; done < sampleCount; done += perRead) {
      const count = Math.min(perRead, sampleCount - done);
      const shared = isVectorised ? null : rowsAt(startSample + done, count);
      indices.forEach((index, position) => {
        const view = shared ?? rowsAt(index * matrix.sampleCount + startSample + done, count);
        const values = result[position];
        for (let i = 0, at = shared ? index * type.bytes : 0; i < count; i++, at += stride)
          values[done + i] = finiteOrMissing(type.get(view, at, isLittleEndian) * gains[index]);
      });
    }
    return result;
  };
}
