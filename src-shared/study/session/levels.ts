export const LEVELS = ['normal', 'light', 'moderate', 'severe'] as const;
export type Level = (typeof LEVELS)[number];
