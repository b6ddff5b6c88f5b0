import type { ReactNode } from 'react';
import { clamp } from '../../src-shared/numbers.ts';
import { t } from '../i18n.ts';

/** Five stops of viridis, whose lightness rises throughout, so that it can be read without colour. */
const STOPS = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];

/** Red, green and blue for a share of the scale, from 0 to 1. */
export function scaleColour(share: number): number[] {
  const place = clamp(share || 0, 0, 1) * (STOPS.length - 1);
  const below = Math.min(Math.floor(place), STOPS.length - 2);
  return STOPS[below].map((part, index) => part + (place - below) * (STOPS[below + 1][index] - part));
}

export function ColourScale({ low, high }: { low: string; high: string }): ReactNode {
  const background = `linear-gradient(to right, ${STOPS.map((stop) => `rgb(${stop.join(' ')})`).join(', ')})`;
  return (
    <div
      className="colour-scale figures"
      role="img"
      aria-label={t('Colours from {low} to {high}', { low, high })}
    >
      <div style={{ background }} />
      <span>{low}</span>
      <span>{high}</span>
    </div>
  );
}
