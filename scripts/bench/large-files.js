// Recordings of simulated signal of any size: a second of it, over and over.
import { closeSync, openSync, writeSync } from 'node:fs';
import { range } from '../../src-shared/numbers.ts';

export const RATE_HZ = 500;
export const CHANNELS =
  'Fp1 Fp2 AF3 AF4 F7 F3 Fz F4 F8 FC5 FC1 FC2 FC6 T7 C3 Cz C4 T8 CP5 CP1 CP2 CP6 P7 P3 Pz P4 P8 PO3 PO4 O1 Oz O2'.split(
    ' ',
  );

const uvAt = (channel, sample) =>
  30 * Math.sin((2 * Math.PI * (8 + (channel % 5)) * sample) / RATE_HZ) +
  ((sample * 7919 + channel * 104_729) % 97) / 5;

function write(path, head, secondCount, secondAt) {
  const descriptor = openSync(path, 'w');
  writeSync(descriptor, head);
  for (let second = 0; second < secondCount; second++) writeSync(descriptor, secondAt(second));
  closeSync(descriptor);
}

export function writeEdf(path, { bytes, durationSec }) {
  const record = Buffer.from(
    Int16Array.from(CHANNELS.flatMap((_, channel) => range(RATE_HZ).map((at) => 10 * uvAt(channel, at))))
      .buffer,
  );
  const count = durationSec ?? Math.ceil(bytes / record.length);
  const fields = (widths, values) =>
    values.map((value, index) => String(value).padEnd(widths[index])).join('');
  const perSignal = (width, value) => CHANNELS.map((name) => String(value ?? name).padEnd(width)).join('');
  const header =
    fields(
      [8, 80, 80, 8, 8, 8, 44, 8, 8, 4],
      [
        0,
        'X X X X',
        'Startdate X X X Stillwave_simulated',
        '01.01.26',
        '10.00.00',
        256 * (CHANNELS.length + 1),
        '',
        count,
        1,
        CHANNELS.length,
      ],
    ) +
    [
      [16],
      [80, ''],
      [8, 'uV'],
      [8, -3276.8],
      [8, 3276.7],
      [8, -32_768],
      [8, 32_767],
      [80, ''],
      [8, RATE_HZ],
      [32, ''],
    ]
      .map(([width, value]) => perSignal(width, value))
      .join('');
  write(path, header, count, () => record);
}

export function writeCsv(path, { bytes }) {
  const rows = range(RATE_HZ).map((at) =>
    CHANNELS.map((_, channel) => uvAt(channel, at).toFixed(4)).join(','),
  );
  const secondAt = (second) =>
    rows.map((row, at) => `${(second + at / RATE_HZ).toFixed(3)},${row}\n`).join('');
  const header = `time_s,${CHANNELS.map((name) => `${name} (uV)`).join(',')}\n`;
  write(path, header, Math.ceil(bytes / secondAt(0).length), secondAt);
}

export function writeXdf(path, { bytes }) {
  const uint32 = (value) => Buffer.from(Uint32Array.of(value).buffer);
  const chunk = (tag, ...parts) => {
    const body = Buffer.concat([Buffer.of(tag, 0), ...parts]);
    return Buffer.concat([Buffer.of(4), uint32(body.length), body]);
  };
  const labels = CHANNELS.map(
    (name) => `<channel><label>${name}</label><unit>microvolts</unit></channel>`,
  ).join('');
  const info = `<info><name>Simulated</name><type>EEG</type><channel_count>${CHANNELS.length}</channel_count><nominal_srate>${RATE_HZ}</nominal_srate><channel_format>float32</channel_format><desc><channels>${labels}</channels></desc></info>`;
  const head = Buffer.concat([
    Buffer.from('XDF:'),
    chunk(1, Buffer.from('<info><version>1.0</version></info>')),
    chunk(2, uint32(1), Buffer.from(info)),
  ]);
  // Only the first sample of each second has a time stamp, and its flag is written with it.
  const samples = Buffer.concat(
    range(RATE_HZ).flatMap((at) => [
      Buffer.of(0),
      Buffer.from(Float32Array.from(CHANNELS, (_, channel) => uvAt(channel, at)).buffer),
    ]),
  ).subarray(1);
  write(path, head, Math.ceil(bytes / samples.length), (second) =>
    chunk(
      3,
      uint32(1),
      Buffer.of(4),
      uint32(RATE_HZ),
      Buffer.of(8),
      Buffer.from(Float64Array.of(100 + second).buffer),
      samples,
    ),
  );
}
