// As in Arsalan and Majid 2021. Each is optional, and '' takes an answer back.
import { stock } from '../../messages/message.ts';

export const DEMOGRAPHICS = [
  { id: 'age', title: stock('Age (years)'), max: 120 },
  { id: 'gender', title: stock('Gender') },
  { id: 'education', title: stock('Education (years)'), max: 40 },
  { id: 'income', title: stock('Income') },
] as const;

export const MAX_DEMOGRAPHIC_LENGTH = 60;

export function isDemographic(item: string, value: number | string): boolean {
  const field = DEMOGRAPHICS.find(({ id }) => id === item);
  if (!field) return false;
  if (typeof value === 'string') return value.length <= ('max' in field ? 0 : MAX_DEMOGRAPHIC_LENGTH);
  return 'max' in field && Number.isInteger(value) && value >= 0 && value <= field.max;
}
