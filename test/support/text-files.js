// Small text recordings in each vendor's layout, as rows of cells.
import { range } from '../../src-shared/numbers.ts';

export const START_SEC = 1_700_000_000;

export function uvAt(sample, channel) {
  return Number((40 * Math.sin(sample * 0.7 + channel) + 100 * channel).toFixed(2));
}

const eeg = (sample, count) => range(count).map((channel) => uvAt(sample, channel).toFixed(2));
const zeros = (count) => Array(count).fill('0');
const timeOf = (sample, rateHz) => (START_SEC + sample / rateHz).toFixed(6);
/** Rows reach the computer in bursts, each stamped when its last sample is due. */
const arrivalOf = (sample, rateHz, burst) => timeOf(Math.ceil((sample + 1) / burst) * burst, rateHz);

export function csv(rows, separator = ',', lineEnd = '\n') {
  return rows.map((row) => row.join(separator) + lineEnd).join('');
}

/** Each takes the numbers of the samples that arrived. Sample 5 is marked where the layout has markers. */
export const LAYOUTS = {
  emotivPro: (samples) => [
    [
      'title:Jane Roe',
      ` start timestamp:${START_SEC}.0`,
      ` stop timestamp:${START_SEC + 60}.0`,
      ' headset serial:E5A1',
      ' sampling rate:eeg_128;mot_64',
    ],
    'Timestamp EEG.Counter EEG.AF3 EEG.T7 EEG.RawCq MarkerIndex MarkerValueInt CQ.AF3 POW.AF3.Theta'.split(
      ' ',
    ),
    ...samples.map((n) => [
      timeOf(n, 127),
      n % 128,
      ...eeg(n, 2),
      0,
      ...(n === 5 ? [1, 7] : ['', '']),
      4,
      '',
    ]),
  ],
  testBench: (samples) => [
    [
      'title:Jane Roe',
      ' sampling:128',
      ' subject:Jane Roe',
      ' labels:COUNTER AF3 T7 GYROX MARKER',
      ' chan:5',
      ' units:emotiv',
    ],
    ...samples.map((n) => [n % 129, ...eeg(n, 2), 2000, n === 5 ? 7 : 0]),
  ],
  mindMonitor: (samples) => [
    'TimeStamp Delta_TP9 RAW_TP9 RAW_AF7 AUX_RIGHT HSI_TP9 Elements'.split(' '),
    ...samples.flatMap((n) => {
      const time = new Date(arrivalOf(n, 256, 12) * 1000).toISOString().replace('T', ' ').slice(0, -1);
      const event = [time, '', '', '', '', '', '/muse/event/connected Muse-E5A1'];
      return [...(n === 5 ? [event] : []), [time, '0.5', ...eeg(n, 2), 800, 1]];
    }),
  ],
  museLsl: (samples) => [
    ['timestamps', 'TP9', 'AF7', 'AF8', 'TP10', 'Right AUX'],
    ...samples.map((n) => [
      (START_SEC + n / 256).toFixed(3),
      ...eeg(n, 5),
      ...(n < 5 ? [] : [n === 5 ? 7 : 0]),
    ]),
  ],
  openBci: (samples) => [
    ['%OpenBCI Raw EXG Data'],
    ['%Number of channels = 8'],
    ['%Sample Rate = 250 Hz'],
    [
      'Sample Index',
      ...range(8).map((n) => `EXG Channel ${n}`),
      'Accel Channel 0',
      'Accel Channel 1',
      'Accel Channel 2',
      'Timestamp',
      'Marker Channel',
    ],
    ...samples.map((n) => [n % 256, ...eeg(n, 8), ...zeros(3), arrivalOf(n, 250, 120), n === 5 ? 7 : 0]),
  ],
  brainFlow: (samples) =>
    samples.map((n) => [(2 * n) % 256, ...eeg(n, 16), ...zeros(13), arrivalOf(n, 125, 4), n === 5 ? 7 : 0]),
  table: (samples) => [
    ['time_s', 'T3 (uV)', 'Ch2 (uV)', 'trial', 'annotation'],
    ...samples.map((n) => [(n / 128).toFixed(6), ...eeg(n, 2), '', n === 5 ? 'Café' : '']),
  ],
};

export function markerJson(markers) {
  const iso = (sec) => new Date((START_SEC + sec) * 1000).toISOString();
  const Markers = markers.map(({ index, label, atSec, untilSec = atSec }) => ({
    index,
    label,
    value: 7,
    startDatetime: iso(atSec),
    endDatetime: iso(untilSec),
  }));
  return JSON.stringify({ Markers, user: 'Jane Roe' });
}
