// An XDF writer made from the specification, with no code in common with the reader.
const bytesOf = (Type, ...values) =>
  Buffer.from(Type.from(values, Type === BigInt64Array ? BigInt : Number).buffer);
const count = (value) =>
  value < 256 ? Buffer.from([1, value]) : Buffer.concat([Buffer.from([4]), bytesOf(Uint32Array, value)]);
const TYPES = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  float32: Float32Array,
  double64: Float64Array,
};

function chunk(tag, ...parts) {
  const content = Buffer.concat([bytesOf(Uint16Array, tag), ...parts.map((part) => Buffer.from(part))]);
  return Buffer.concat([count(content.length), content]);
}

export const BOUNDARY = chunk(5, Buffer.from('43A546DCCBF5410FB30ED5467383CBE4', 'hex'));

export const xdfBytes = (...chunks) =>
  Buffer.concat([
    Buffer.from('XDF:'),
    chunk(1, '<info><datetime>2026-02-01T10:00:00+0100</datetime></info>'),
    ...chunks.flat(),
  ]);

/** Makes one stream's chunks. A channel is `[label, unit]`, and a sample is `[stamp or null, ...values]`. */
export function xdfStream(
  id,
  { name = 'Amp', type = 'EEG', rateHz = 100, format = 'float32', channels = [['Cz', 'microvolts']] } = {},
) {
  const number = bytesOf(Uint32Array, id);
  const listed = channels.map(
    ([label, unit = '']) => `<channel><label>${label}</label><unit>${unit}</unit></channel>`,
  );
  const encode = (value) =>
    format === 'string'
      ? [count(Buffer.byteLength(value)), Buffer.from(value)]
      : bytesOf(TYPES[format], value);
  return {
    header: chunk(
      2,
      number,
      `<info><name>${name}</name><type>${type}</type><channel_count>${channels.length}</channel_count><nominal_srate>${rateHz}</nominal_srate><channel_format>${format}</channel_format><desc><channels>${listed.join('')}</channels></desc></info>`,
    ),
    samples: (rows) =>
      chunk(
        3,
        number,
        count(rows.length),
        Buffer.concat(
          rows.flatMap(([stamp, ...values]) => [
            ...(stamp === null ? [Buffer.from([0])] : [Buffer.from([8]), bytesOf(Float64Array, stamp)]),
            ...values.flatMap(encode),
          ]),
        ),
      ),
    offset: (timeSec, offsetSec) => chunk(4, number, bytesOf(Float64Array, timeSec, offsetSec)),
    footer: (xml) => chunk(6, number, xml),
  };
}
