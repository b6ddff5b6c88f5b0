// What every reader does with a file's labels and units.
import { electrodeName } from '../../src-shared/signal/electrodes.ts';

const UV_PER_UNIT = new Map([
  ['v', 1e6],
  ['volt', 1e6],
  ['mv', 1e3],
  ['millivolt', 1e3],
  ['uv', 1],
  ['µv', 1],
  ['μv', 1],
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

/** A 10-20 site, a site against another or against an ear, a label marked as EEG, or a BioSemi cap's number. */
export function isElectrodeLabel(label: string): boolean {
  if (REFERENCE_PAIR.test(label)) return false;
  if (electrodeName(label) !== null || /^(EEG(?![A-Z])|[A-HM]\d{1,2}$)/i.test(label)) return true;
  return label
    .replace(/-[AM][12]$/i, '')
    .split('-')
    .every(electrodeName);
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
