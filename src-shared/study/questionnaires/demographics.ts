// As in Arsalan and Majid 2021. Each is optional, and '' takes an answer back.

export const DEMOGRAPHICS = [
  { id: 'age', title: 'Age (years)', max: 120 },
  { id: 'gender', title: 'Gender' },
  { id: 'education', title: 'Education (years)', max: 40 },
  { id: 'income', title: 'Income' },
] as const;

export const MAX_DEMOGRAPHIC_LENGTH = 60;

export function isDemographic(item: string, value: number | string): boolean {
  const field = DEMOGRAPHICS.find(({ id }) => id === item);
  if (!field) return false;
  if (typeof value === 'string') return value.length <= ('max' in field ? 0 : MAX_DEMOGRAPHIC_LENGTH);
  return 'max' in field && Number.isInteger(value) && value >= 0 && value <= field.max;
}
