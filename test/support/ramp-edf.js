import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './folders.js';

const RAMP_RATE_HZ = 128;
const ANNOTATION_SAMPLES = 16;

/** Each value tells where in the file it came from. */
export function rampUv(channel, storedSample) {
  return storedSample - 1000 * channel;
}

const field = (width, ...values) => values.map((value) => String(value).padEnd(width)).join('');

/** Writes an EDF+D file of one-second records that begin at `onsetsSec`, and returns its path. */
export function rampEdf(onsetsSec, channels = ['AF3', 'AF4']) {
  const each = (width, eeg, annotations = eeg) => field(width, ...channels.map(() => eeg), annotations);
  const header = [
    field(8, 0),
    field(80, 'X X X X', 'Startdate X X X X'),
    field(8, '01.01.20', '00.00.00', 256 * (channels.length + 2)),
    field(44, 'EDF+D'),
    field(8, onsetsSec.length, 1),
    field(4, channels.length + 1),
    field(16, ...channels, 'EDF Annotations'),
    each(80, ''),
    each(8, 'uV', ''),
    ...[-32768, 32767, -32768, 32767].map((limit) => each(8, limit)),
    each(80, ''),
    each(8, RAMP_RATE_HZ, ANNOTATION_SAMPLES),
    each(32, ''),
  ].join('');
  const records = onsetsSec.flatMap((onsetSec, record) => [
    ...channels.map((_, channel) => {
      const values = Int16Array.from({ length: RAMP_RATE_HZ }, (_, index) =>
        rampUv(channel, record * RAMP_RATE_HZ + index),
      );
      return Buffer.from(values.buffer);
    }),
    Buffer.from(`+${onsetSec}\x14\x14`.padEnd(2 * ANNOTATION_SAMPLES, '\0')),
  ]);
  const path = join(temporaryFolder(), 'ramp.edf');
  writeFileSync(path, Buffer.concat([Buffer.from(header), ...records]));
  return path;
}

export function unbrokenRampEdf(durationSec, channels) {
  return rampEdf([...Array(durationSec).keys()], channels);
}
