// Columns that could name a person. A roster holds codes, and the list of who is who stays outside Stillwave.
import { say, type Words } from '../../src-shared/messages/message.ts';
import { readDay } from './cells.ts';

/** Matched against a heading in lower case, without accents, and with a space between its words. */
const HEADINGS: [RegExp, Words][] = [
  [/\b(e ?mail|courriel|mel|correo)\b|^mail\b|بريد/, say`e-mail addresses`],
  [
    /\b((tele|cell ?)?phone|mobile|tel|telefono?|portable|whatsapp|fax)\b(?! (use|usage|time|hours))|هاتف/,
    say`phone numbers`,
  ],
  [
    /\b(dob|d o b|birth ?(date|day)|(date|day) (of )?birth|date (de )?naissance|ddn|geburts(datum|tag)|nacimiento)\b|^born( on)?$|ميلاد/,
    say`dates of birth`,
  ],
  [
    /^((participant|subject|patient|client|person|full|real|first|last|given|family|middle|maiden|nick|contact)s? ?(s )?)*(sur|fore)?names?$|^(initials|initiales|nom( (de famille|complet|et prenom|prenom))?|prenom|(vor|nach)name|nombre|apellidos?|(ال)?اسم.*)$/,
    say`names`,
  ],
  [/\b(address|adresse|street|post ?code|postal code|zip( code)?|code postal)\b/, say`addresses`],
  [
    /\b(ssn|social security|mrn|medical record|nhs (number|no)|passport|national id|insurance (number|no))\b/,
    say`personal numbers`,
  ],
];

const EMAIL = /[^\s@]@[^\s@]+\.\p{L}{2}/u;
const FULL_NAME =
  /^(\p{Lu}[\p{L}'’-]+|\p{Lu}\.)(,? (van |von |de |der |al-|\p{Lu}\. )*\p{Lu}[\p{L}'’-]+){1,3}$/u;
/** Somebody whose dates all lie this far back was born on them. */
const MIN_AGE_YEARS = 16;

function isPhone(cell: string): boolean {
  const digitCount = cell.replace(/\D/g, '').length;
  return (
    /^(\+|\(|0\d|\d{3}[ .-]\d{3}[ .-]\d{4}$)/.test(cell) &&
    /^[\d ()+./-]+$/.test(cell) &&
    digitCount >= 9 &&
    digitCount <= 15
  );
}

/** What it seems to hold; null if nothing of the kind. `cells` are those that are filled. */
export function looksIdentifying(heading: string, cells: readonly string[]): Words | null {
  const words = heading
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}]+/gu, ' ')
    .trim();
  // A score of phone use, or a yes or no to being sent e-mail, names nobody.
  const isHarmless =
    cells.length > 0 &&
    cells.every((cell) => /^(\d{1,3}([.,]\d+)?|yes|no|y|n|true|false|oui|non)$/i.test(cell));
  const byHeading = !isHarmless && HEADINGS.find(([pattern]) => pattern.test(words));
  if (byHeading) return byHeading[1];
  const short = cells.map((cell) => cell.slice(0, 200));
  const mostly = (test: (cell: string) => boolean): boolean => short.filter(test).length > short.length / 2;
  if (short.some((cell) => EMAIL.test(cell))) return say`e-mail addresses`;
  const days = short.map((cell) => readDay(cell, 'day') ?? readDay(cell, 'month'));
  if (short.length > 0 && days.every(Boolean)) {
    const years = days.map((day) => Number(day!.slice(0, 4))).sort();
    const areOld = years.at(-1)! <= new Date().getFullYear() - MIN_AGE_YEARS;
    return areOld && !/visit|record|test|enrol|session|scan|acq|assess|consent/.test(words)
      ? say`dates of birth`
      : null;
  }
  if (mostly(isPhone)) return say`phone numbers`;
  const areVaried = short.length >= 3 && new Set(short).size > 0.8 * short.length;
  return areVaried &&
    mostly((cell) => FULL_NAME.test(cell)) &&
    !/diagnos|medic|occupation|site|city|country|group/.test(words)
    ? say`names`
    : null;
}
