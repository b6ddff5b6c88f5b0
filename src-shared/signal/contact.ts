import { say, type Words } from '../messages/message.ts';
import { bandPower, welch } from './spectrum.ts';

/** The first three can be a headset's own figure. The next four are read from the signal. */
export type Contact = 'good' | 'fair' | 'poor' | 'flat' | 'railed' | 'humming' | 'noisy' | 'unknown';

export const CONTACT_ADVICE: Record<Contact, Words | null> = {
  good: null,
  unknown: null,
  fair: say`Press it gently against the scalp, or moisten it.`,
  poor: say`Part the hair under it, moisten it, and press it against the scalp.`,
  flat: say`It gives no signal. Check its lead and its plug.`,
  railed: say`It is off the skin, or the reference is. Seat both again.`,
  humming: say`It picks up the mains. Seat it and the reference again, and move chargers and cables away.`,
  noisy: say`Seat it again, and ask the participant to relax their jaw and forehead.`,
};

export const LOW_BATTERY_PERCENT = 20;

export function isBadContact(contact: Contact): boolean {
  return contact !== 'good' && contact !== 'fair' && contact !== 'unknown';
}

/** Below the noise of any amplifier. */
const FLAT_SPAN_UV = 1;
/** The OpenBCI GUI calls a channel railed from this share of full scale. */
const RAIL_SHARE = 0.9;
const RAILED_SAMPLE_SHARE = 0.1;
const HUM_RMS_UV = 50;
/** From 2 to 40 Hz. Blinks and strong alpha stay below it. */
const NOISE_RMS_UV = 100;

interface Amplifier {
  sampleRateHz: number;
  rangeUv?: [number, number];
}

/** Judges a few seconds of one unfiltered channel. */
export function contactOf(
  channelUv: Float32Array,
  { sampleRateHz, rangeUv }: Amplifier,
  mainsHz: number,
): Contact {
  const known = channelUv.filter((value) => !Number.isNaN(value));
  if (known.length < sampleRateHz) return 'unknown';
  const [lowest, highest] = known.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity],
  );
  const isMostly = (test: (value: number) => boolean): boolean =>
    known.filter(test).length > RAILED_SAMPLE_SHARE * known.length;
  if (rangeUv) {
    const [middle, half] = [(rangeUv[0] + rangeUv[1]) / 2, (rangeUv[1] - rangeUv[0]) / 2];
    if (isMostly((value) => Math.abs(value - middle) >= RAIL_SHARE * half)) return 'railed';
  }
  if (highest - lowest < FLAT_SPAN_UV) return 'flat';
  // Without a known range, clipping still shows as a large signal that keeps meeting its own extremes.
  if (highest - lowest > 2 * NOISE_RMS_UV && isMostly((value) => value === lowest || value === highest))
    return 'railed';

  const spectrum = welch(channelUv, sampleRateHz, Math.ceil(sampleRateHz));
  if (!spectrum) return 'unknown';
  const rmsUv = (lowHz: number, highHz: number): number =>
    Math.sqrt(bandPower(spectrum, { name: '', lowHz, highHz }));
  // Hum is a line, so it also stands well above the band beside it.
  if (rmsUv(mainsHz - 2, mainsHz + 3) > Math.max(HUM_RMS_UV, 2 * rmsUv(mainsHz - 7, mainsHz - 2)))
    return 'humming';
  return rmsUv(2, 40) > NOISE_RMS_UV ? 'noisy' : 'good';
}
