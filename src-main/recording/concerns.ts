import type { Headset, Health, SensorStatus } from '../../src-shared/api/types.ts';
import { isWords, say, term, type Words } from '../../src-shared/messages/message.ts';
import { isBadContact, LOW_BATTERY_PERCENT } from '../../src-shared/signal/contact.ts';

const LEAST_FREE_BYTES = 500e6;
const LEAST_FREE_SEC = 2 * 3600;

export function diskConcern(freeBytes: number, bytesPerSec = 0): Words | null {
  if (freeBytes >= Math.max(LEAST_FREE_BYTES, LEAST_FREE_SEC * bytesPerSec)) return null;
  return say`Only ${Math.floor(freeBytes / 1e6)} MB are free on the workspace’s disk. Free some space.`;
}

/** What the therapist should know before a visit that cannot be repeated. */
export function concernsAbout(
  headset: Headset,
  { electrodes, batteryPercent }: Health,
  freeBytes: number,
  sensors: readonly SensorStatus[] = [],
): Words[] {
  const bad = electrodes.filter(({ contact }) => isBadContact(contact));
  const isUnjudged =
    headset.dataKind === 'measured' &&
    electrodes.length > 0 &&
    electrodes.every(({ contact }) => contact === 'unknown');
  return [
    bad.length > 0 &&
      headset.dataKind === 'measured' &&
      say`Contact is bad at ${bad.map(({ name, contact }) => `${name} (${contact})`).join(', ')}.`,
    isUnjudged && say`There has been too little signal to judge the contact.`,
    batteryPercent !== null &&
      batteryPercent < LOW_BATTERY_PERCENT &&
      say`The headset’s battery is at ${Math.round(batteryPercent)}%.`,
    ...sensors.map(({ name, outage }) => outage && say`${term(name)} gives no signal. ${outage.cause}`),
    ...sensors.map(
      ({ name, batteryPercent: own }) =>
        own !== null && own < LOW_BATTERY_PERCENT && say`The battery of ${name} is at ${Math.round(own)}%.`,
    ),
    diskConcern(freeBytes, Float32Array.BYTES_PER_ELEMENT * headset.channels.length * headset.sampleRateHz),
  ].filter((concern) => isWords(concern));
}
