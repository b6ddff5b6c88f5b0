import { eegViewOf } from '../../../src-main/formats/eeg-view.ts';
import { openRecordingFile } from '../../../src-main/formats/open.ts';
import { bodyOf, measuresOver } from '../../../src-shared/heart/measures.ts';
import { ALL_TIME, readWithin } from '../../../src-shared/signal/stream.ts';
import { dataPath } from '../../../test/support/data.js';
import { signalOf } from '../../../test/support/hearts.js';

const HOUR_SEC = 3600;

export default async function measure({ timed, peer }) {
  const file = await openRecordingFile(dataPath('heart', 'mitdb-100.edf'));
  const [
    {
      block: [part],
      sampleRateHz,
    },
  ] = readWithin(eegViewOf(file).streams[0].runs, ALL_TIME);
  file.close();
  const ecg = Float64Array.from({ length: HOUR_SEC * sampleRateHz }, (_, at) => part[at % part.length]);
  const signal = signalOf('ecg', ecg, sampleRateHz);
  const ours = await timed(() => measuresOver(bodyOf([signal]), [{ fromSec: 0, toSec: HOUR_SEC }]), {
    runs: 5,
  });
  const theirs = peer({ ecg, sampleRateHz });
  const both = (id) => `${ours.answer[id].toFixed(1)} and ${theirs.answer[id].toFixed(1)}`;
  return {
    ours,
    peer: theirs,
    work: "An hour of ECG at 360 Hz, made of ten minutes of MIT-BIH record 100, to beats, their quality, corrected intervals and the six measures; against NeuroKit2's ecg_clean, ecg_peaks with correction, ecg_quality, hrv_time and hrv_frequency",
    agrees:
      Math.abs(ours.answer.meanBpm - theirs.answer.meanBpm) < 0.5 &&
      Math.abs(ours.answer.sdnnMs / theirs.answer.sdnnMs - 1) < 0.05,
    agreement: `The rates are ${both('meanBpm')} a minute, and SDNN is ${both('sdnnMs')} ms. Without its quality check NeuroKit2 takes ${theirs.answer.bareSec.toFixed(2)} s.`,
  };
}
