// What every reader does with a file's labels and units.
import { VOLTAGE_UNITS, type VoltageUnit } from '../../src-shared/api/reading.ts';
import { countOf, say, type Message, type Words } from '../../src-shared/messages/message.ts';
import { electrodeName } from '../../src-shared/signal/electrodes.ts';
import type { FileChannel } from './recording-file.ts';

const UV_PER_UNIT = new Map([
  ['v', 1e6],
  ['volt', 1e6],
  ['mv', 1e3],
  ['millivolt', 1e3],
  ['uv', 1],
  ['µv', 1],
  ['μv', 1],
  // µV in UTF-8, Shift JIS and GBK, read as a Western code page.
  ['âµv', 1],
  ['ƒêv', 1],
  ['êv', 1],
  ['¦ìv', 1],
  ['microvolt', 1],
  ['nv', 1e-3],
  ['nanovolt', 1e-3],
]);

/** Undefined for what is not a voltage. */
export function uvPerUnit(unit: string): number | undefined {
  return UV_PER_UNIT.get(
    unit
      .trim()
      .toLowerCase()
      .replace(/(?<=volt)s$/, ''),
  );
}

export function isUnstated(unit: string): boolean {
  return /^(|n\/a)$/i.test(unit.trim());
}

/** One ear or mastoid against the other is often marked as EEG, but lies on no part of the scalp. */
const REFERENCE_PAIR = /^(EEG\s*)?[AM][12]\s*-\s*[AM][12]$/i;

/** Measured in volts, or said to be, but not on the scalp. */
export const NOT_ON_SCALP =
  /e[ck]g|emg|[hv]?eog|exg|resp|gsr|eda\b|ppg|temp|status|trig|mark|stim|sync|count|interpol|gyro|acc|aux|batt|^(raw_)?cq|^[am][12]\s*-\s*[am][12]$/i;

/** The sites that the 10-05 system adds (Oostenveld and Praamstra 2001). */
const FINE_SITE =
  /^((AFp|AFF|FF[CT]|FCC|FTT|CCP|TTP|[CT]PP|PPO|POO|OI)(z|\d\d?h?)|(Fp|AF|F[CT]|[CT]P|PO|[FCTPOIN])\d\d?h)$/i;

/** A site, a site against another or against an ear, a label marked as EEG, or a number on a BioSemi or EGI cap. */
export function isElectrodeLabel(label: string): boolean {
  if (REFERENCE_PAIR.test(label)) return false;
  if (electrodeName(label) !== null || FINE_SITE.test(label)) return true;
  if (/^(EEG(?![A-Z])|[A-HM]\d{1,2}$|E\d{3}$)/i.test(label)) return true;
  return label
    .replace(/-[AM][12]$/i, '')
    .split('-')
    .every(electrodeName);
}

/** A few letters and a number, as in Z1, LA3 or 3LA. Inputs of other kinds are named alike. */
const CAP_LABEL = /^(?!(?:DC|AN|AI|BIP|EX|IO|IN|DI|DO|MISC|ERG|CH)\d)([A-Z]{1,2}\d{1,3}|\d{1,3}[A-Z]{1,2})$/i;

/** The labels of a cap with names of its own, of which a few happen to be 10-20 names. None unless they are the many. */
export function capLabelsAmong(labels: readonly string[]): Set<string> {
  const knownCount = labels.filter(isElectrodeLabel).length;
  const own = labels.filter(
    (label) => !isElectrodeLabel(label) && CAP_LABEL.test(label) && !NOT_ON_SCALP.test(label),
  );
  return new Set(knownCount > 0 && own.length >= Math.max(8, knownCount / 2) ? own : []);
}

/** The 10-20 name if there is one, or else the label without its `EEG`. */
export function eegName(label: string): string {
  return electrodeName(label) ?? (label.replace(/^EEG\s+(?=\D)/i, '') || label);
}

/** A name that occurs again gets a number. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((plain) => {
    let name = plain;
    for (let copy = 2; taken.has(name); copy++) name = `${plain} (${copy})`;
    taken.add(name);
    return name;
  });
}

export interface StatedChannel {
  label: string;
  unit: string;
  isElectrode: boolean;
}

/** For formats that are EEG unless they say otherwise: where no label is a site, plain numbers are the electrodes. */
export function withElectrodes(channels: readonly Omit<StatedChannel, 'isElectrode'>[]): StatedChannel[] {
  const namesSites = channels.some(({ label }) => isElectrodeLabel(label));
  return channels.map(({ label, unit }) => ({
    label,
    unit,
    isElectrode: namesSites ? isElectrodeLabel(label) : /^(ch(an(nel)?)?)?[\s_:-]*\d+$/i.test(label),
  }));
}

/** Names, kinds and units, and for each channel the factor from the file's unit to the one given here. */
export function describeChannels(
  given: readonly StatedChannel[],
  givenUnit: VoltageUnit | undefined,
  warnings: Words[],
): { channels: Pick<FileChannel, 'name' | 'kind' | 'unit'>[]; factors: number[]; eegUnit?: string } {
  const cap = capLabelsAmong(given.map(({ label }) => label));
  const stated = given.map((one) => (cap.has(one.label) ? { ...one, isElectrode: true } : one));
  const factors = stated.map(({ unit, isElectrode }) =>
    isElectrode ? uvPerUnit(isUnstated(unit) ? (givenUnit ?? 'uV') : unit) : undefined,
  );
  const unitless = stated.filter(({ unit, isElectrode }) => isElectrode && isUnstated(unit));
  if (unitless.length > 0 && !givenUnit) warnings.push(unitlessWarning(unitless.length));
  const foreign = stated.filter(({ isElectrode }, index) => isElectrode && !factors[index]);
  if (foreign.length > 0)
    warnings.push(
      say`Not taken as EEG, since the unit is no voltage: ${foreign.map(({ label, unit }) => `${label} (${unit})`).join(', ')}.`,
    );
  const names = uniqueNames(stated.map(({ label }, index) => (factors[index] ? eegName(label) : label)));
  return {
    channels: names.map((name, index) =>
      factors[index] ? { name, kind: 'eeg', unit: 'µV' } : { name, kind: 'other', unit: stated[index].unit },
    ),
    factors: factors.map((factor) => factor ?? 1),
    eegUnit: VOLTAGE_UNITS.find((unit) => unit !== 'uV' && uvPerUnit(unit) === factors.find(Boolean)),
  };
}

/** Samples are kept as float32, so what would be infinite there is a missing value. */
export function finiteOrMissing(value: number): number {
  return Math.abs(value) < 3.4e38 ? value : NaN;
}

export function unitlessWarning(electrodeCount: number): Message {
  return say`${countOf(electrodeCount, 'electrode states', 'electrodes state')} no unit. Microvolts were assumed.`;
}
