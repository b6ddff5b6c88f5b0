import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eegViewOf } from '../../../src-main/formats/eeg-view.ts';
import { openRecordingFile } from '../../../src-main/formats/open.ts';
import { range } from '../../../src-shared/numbers.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import { edfBytes, recordTime } from '../../../test/support/edf-writer.js';
import { loadDasps } from './dasps.js';

const CHANNELS = [
  ...EPOC_CHANNELS,
  ...'Fp1 Fp2 Fz FC1 FC2 C3 Cz C4 CP5 CP1 CP2 CP6 P3 Pz P4 PO3 PO4 Oz'.split(' '),
];
const SAMPLE_RATE_HZ = 256;
const RECORDS = 3600;
const STEP_UV = 0.1;
/** Half a step of a 32-bit float at the end of the file's range. */
const TOLERANCE_UV = 2 ** -13;

/** DASPS has neither the channels nor the length, so its samples are laid end to end, and repeated. */
function hourOf(phases) {
  const stored = Int16Array.from(
    phases.flat().flatMap((channel) => [...channel]),
    (valueUv) => Math.round(valueUv / STEP_UV),
  );
  const headers = range(RECORDS).map(recordTime);
  const template = edfBytes({
    signals: CHANNELS.map((label) => ({
      label,
      physicalMin: -3276.8,
      physicalMax: 3276.7,
      samplesPerRecord: SAMPLE_RATE_HZ,
      records: headers.map(() => []),
    })),
    lists: headers,
  });
  // The writer is slow with samples, so it gives the header and the annotations, and they are put in between.
  const headerBytes = 256 * (CHANNELS.length + 2);
  const listBytes = (template.length - headerBytes) / RECORDS;
  const records = range(RECORDS).flatMap((record) => [
    ...CHANNELS.map((_, channel) => {
      const first = ((channel * RECORDS + record) * SAMPLE_RATE_HZ) % stored.length;
      return Buffer.from(stored.buffer, 2 * first, 2 * SAMPLE_RATE_HZ);
    }),
    template.subarray(headerBytes + record * listBytes).subarray(0, listBytes),
  ]);
  return Buffer.concat([template.subarray(0, headerBytes), ...records]);
}

export default async function measure({ timed, peer, folder }) {
  const path = join(folder, 'hour.edf');
  writeFileSync(path, hourOf((await loadDasps(folder)).phases));
  const ours = await timed(
    async () => {
      const file = await openRecordingFile(path);
      const { read, sampleCount } = eegViewOf(file);
      const samplesUv = read({ startSample: 0, sampleCount });
      file.close();
      return samplesUv;
    },
    { runs: 5 },
  );
  const theirs = peer({ path, oursUv: ours.answer.map((channel) => Float64Array.from(channel)) });
  return {
    ours,
    peer: theirs,
    work: `Open an EDF+ file of 1 hour and ${CHANNELS.length} channels at ${SAMPLE_RATE_HZ} Hz, made of DASPS samples laid end to end, and read it all into memory as the 32-bit values that Stillwave works with; against MNE's read_raw_edf with preload, which gives 64-bit ones`,
    agrees: theirs.answer <= TOLERANCE_UV,
    agreement: `No sample differs by more than ${theirs.answer.toExponential(1)} µV; rounding to 32 bits allows ${TOLERANCE_UV.toExponential(1)}.`,
  };
}
