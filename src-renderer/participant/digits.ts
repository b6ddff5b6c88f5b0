import type { KeyMap } from '../components/controls/use-keys.ts';

const WESTERN = '0123456789';
/** Arabic-Indic, and their Persian forms. */
const EASTERN = ['٠١٢٣٤٥٦٧٨٩', '۰۱۲۳۴۵۶۷۸۹'];

/** `useKeys` adds the top row of layouts that need Shift for digits. */
export function digitKeys(onDigit: (digit: number) => void): KeyMap {
  return Object.fromEntries(
    [WESTERN, ...EASTERN].flatMap((digits) => [...digits].map((key, digit) => [key, () => onDigit(digit)])),
  );
}
