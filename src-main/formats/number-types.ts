export interface NumberType {
  bytes: number;
  get(view: DataView, at: number, isLittleEndian: boolean): number;
}

export const NUMBER_TYPES = {
  int8: { bytes: 1, get: (view, at) => view.getInt8(at) },
  uint8: { bytes: 1, get: (view, at) => view.getUint8(at) },
  int16: { bytes: 2, get: (view, at, little) => view.getInt16(at, little) },
  uint16: { bytes: 2, get: (view, at, little) => view.getUint16(at, little) },
  int32: { bytes: 4, get: (view, at, little) => view.getInt32(at, little) },
  uint32: { bytes: 4, get: (view, at, little) => view.getUint32(at, little) },
  uint64: { bytes: 8, get: (view, at, little) => Number(view.getBigUint64(at, little)) },
  int64: { bytes: 8, get: (view, at, little) => Number(view.getBigInt64(at, little)) },
  float32: { bytes: 4, get: (view, at, little) => view.getFloat32(at, little) },
  float64: { bytes: 8, get: (view, at, little) => view.getFloat64(at, little) },
} satisfies Record<string, NumberType>;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
