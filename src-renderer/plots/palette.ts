const TOKENS = [
  'text',
  'muted',
  'line',
  'line-strong',
  'surface',
  'accent',
  'accent-soft',
  'caution',
  'danger',
  'danger-soft',
  'trace',
  'trace-second',
  'phase-recitation',
  'phase-recall',
  'phase-other',
] as const;

/** The theme's colours, for drawing on a canvas. */
export type Palette = Record<(typeof TOKENS)[number], string>;

export function currentPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(TOKENS.map((token) => [token, style.getPropertyValue(`--${token}`)])) as Palette;
}

export function phaseToken(name: string): keyof Palette {
  return name === 'recitation' || name === 'recall' ? `phase-${name}` : 'phase-other';
}

export function plotFont(sizePx: number): string {
  return `${sizePx}px "Inter Variable", system-ui, sans-serif`;
}
