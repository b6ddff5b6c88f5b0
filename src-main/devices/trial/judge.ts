// What a trial's signal says of the headset and its driver. The limits are Stillwave's own.
import type { Finding, Headset } from '../../../src-shared/api/types.ts';
import { listed, say, type Words } from '../../../src-shared/messages/message.ts';
import { contactOf, isBadContact } from '../../../src-shared/signal/contact.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import { bandPower, welch, type Spectrum } from '../../../src-shared/signal/spectrum.ts';
import { quantileOf } from '../../../src-shared/signal/statistics.ts';
import { percent } from '../../../src-shared/text.ts';

export interface TrialSignal {
  /** With NaN for what was lost. */
  samples: SampleBlock;
  /** Where the eyes were asked to close. */
  closedFromSample: number;
  /** How many samples had come or been lost, at each arrival. */
  arrivals: { sampleCount: number; atMs: number }[];
  lostCount: number;
  gapCount: number;
}

const MAX_RATE_ERROR = 0.02;
const MAX_LOST_SHARE = 0.01;
/** From 2 to 40 Hz. Scalp EEG has 5 to 30. */
const EEG_RMS_UV = { least: 2, most: 100 };
const MAX_HUM_RMS_UV = 20;
/** How many times the power beside it a mains line must have to count as one. */
const LINE_RATIO = 4;
const LEAST_ALPHA_RATIO = 1.3;
/** For the eyes to follow, and a filter in the headset to settle. */
const SETTLE_SEC = 1;

const finding = (subject: Words, isSound: boolean, text: Words, remedy: Words): Finding => ({
  subject,
  status: isSound ? 'ok' : 'fault',
  text: isSound ? text : say`${text} ${remedy}`,
});
const medianOf = (values: number[]): number => quantileOf(values, 0.5);
const unjudged = (subject: Words, text: Words): Finding => ({ subject, status: 'absent', text });
const powerIn = (spectrum: Spectrum, lowHz: number, highHz: number): number =>
  bandPower(spectrum, { name: '', lowHz, highHz });

/** Between the least delayed arrivals of the first and the last quarter, so that bursts do not count. */
function rateOf({ arrivals }: TrialSignal, nominalHz: number): Finding {
  const quarter = arrivals.length >> 2;
  if (quarter === 0) return unjudged(say`Rate`, say`Too little came to measure it.`);
  const delayMs = ({ sampleCount, atMs }: (typeof arrivals)[number]): number =>
    atMs - (1000 * sampleCount) / nominalHz;
  const [first, last] = [arrivals.slice(0, quarter), arrivals.slice(-quarter)].map((some) =>
    some.reduce((best, one) => (delayMs(one) < delayMs(best) ? one : best)),
  );
  const rateHz = (1000 * (last.sampleCount - first.sampleCount)) / (last.atMs - first.atMs);
  return finding(
    say`Rate`,
    Math.abs(rateHz / nominalHz - 1) <= MAX_RATE_ERROR,
    say`${rateHz.toFixed(1)} samples a second came, and ${nominalHz} are expected.`,
    say`Times and frequencies would be wrong, so do not use it for a study.`,
  );
}

function lossesOf({ samples, lostCount, gapCount }: TrialSignal): Finding {
  // One channel can lose a packet alone.
  const missing = Math.max(lostCount, ...samples.map((values) => values.filter(Number.isNaN).length));
  const share = missing / samples[0].length;
  return finding(
    say`Losses`,
    share <= MAX_LOST_SHARE,
    say`${percent(share)} of the samples were lost. Gaps: ${gapCount}.`,
    say`Bring the headset nearer to its receiver, and move other radios away.`,
  );
}

function scaleOf(spectra: Spectrum[]): Finding {
  const rmsUv = Math.sqrt(medianOf(spectra.map((one) => powerIn(one, 2, 40))));
  return finding(
    say`Scale`,
    rmsUv >= EEG_RMS_UV.least && rmsUv <= EEG_RMS_UV.most,
    say`The middle channel has ${Number(rmsUv.toPrecision(3))} µV RMS from 2 to 40 Hz.`,
    say`EEG has ${EEG_RMS_UV.least} to ${EEG_RMS_UV.most} µV. If the headset was worn with good contact, its unit or gain is read wrongly.`,
  );
}

function mainsOf(spectra: Spectrum[], sampleRateHz: number, mainsHz: number): Finding {
  const lines = [50, 60]
    .filter((hz) => hz + 2 <= sampleRateHz / 2)
    .map((hz) => ({
      hz,
      powerUv2: medianOf(spectra.map((one) => powerIn(one, hz - 1, hz + 2))),
      besideUv2: medianOf(spectra.map((one) => powerIn(one, hz - 5, hz - 2))),
    }));
  if (lines.length === 0) return unjudged(say`Mains`, say`The rate is too low to show it.`);
  const [line] = lines
    .filter(({ powerUv2, besideUv2 }) => powerUv2 > LINE_RATIO * besideUv2)
    .sort((a, b) => b.powerUv2 - a.powerUv2);
  if (!line) return { subject: say`Mains`, status: 'ok', text: say`No hum stands out.` };
  const rmsUv = Math.sqrt(line.powerUv2);
  return finding(
    say`Mains`,
    line.hz === mainsHz && rmsUv <= MAX_HUM_RMS_UV,
    say`There is ${rmsUv.toFixed(1)} µV RMS of hum at ${line.hz} Hz.`,
    line.hz === mainsHz
      ? say`Seat the reference again, and move chargers and cables away.`
      : say`Settings has the mains at ${mainsHz} Hz. Change it there.`,
  );
}

/** Alpha is strongest at the back of the head, and on a headband behind the ears. */
function alphaOf({ samples, closedFromSample }: TrialSignal, { channels, sampleRateHz }: Headset): Finding {
  const isBack = (name: string): boolean => /^(O|P|TP)[O\dz]/i.test(name);
  const settle = Math.round(SETTLE_SEC * sampleRateHz);
  const ratios = samples.flatMap((values, at) => {
    const [open, closed] = [
      values.subarray(settle, closedFromSample),
      values.subarray(closedFromSample + settle),
    ].map((part) => welch(part, sampleRateHz, Math.ceil(sampleRateHz)));
    const ratio = open && closed ? powerIn(closed, 8, 13) / powerIn(open, 8, 13) : NaN;
    return Number.isFinite(ratio) && (isBack(channels[at]) || !channels.some(isBack)) ? ratio : [];
  });
  if (ratios.length === 0)
    return unjudged(say`Alpha`, say`There is too little signal to compare open and closed eyes.`);
  const ratio = medianOf(ratios);
  return finding(
    say`Alpha`,
    ratio >= LEAST_ALPHA_RATIO,
    say`With closed eyes, power at 8 to 13 Hz was ${ratio.toFixed(1)} times that with open eyes.`,
    say`It should rise, though in some people, and on the forehead, it hardly does. Try again, or on somebody else.`,
  );
}

export function judgeTrial(signal: TrialSignal, headset: Headset, mainsHz: number): Finding[] {
  const { channels, sampleRateHz } = headset;
  const spectra = signal.samples.flatMap(
    (values) => welch(values, sampleRateHz, Math.ceil(sampleRateHz)) ?? [],
  );
  const bad = channels.filter((_, at) => isBadContact(contactOf(signal.samples[at], headset, mainsHz)));
  const tooLittle = (subject: Words): Finding => unjudged(subject, say`No second of signal came whole.`);
  return [
    rateOf(signal, sampleRateHz),
    lossesOf(signal),
    finding(
      say`Contact`,
      bad.length === 0,
      bad.length === 0
        ? say`No channel is flat, railed, humming or noisy.`
        : say`Flat, railed, humming or noisy: ${listed(bad)}.`,
      say`Seat those electrodes and the reference again.`,
    ),
    spectra.length > 0 ? scaleOf(spectra) : tooLittle(say`Scale`),
    spectra.length > 0 ? mainsOf(spectra, sampleRateHz, mainsHz) : tooLittle(say`Mains`),
    alphaOf(signal, headset),
  ];
}
