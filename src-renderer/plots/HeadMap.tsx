import type { ReactNode } from 'react';
import { flatten, positionOf } from '../../src-shared/signal/positions.ts';

/** The equator of the head, in the units of the drawing. */
const RING = 74;
const HEAD = 88;

export interface Dot {
  name: string;
  /** `good` is filled, `fair` a ring and `bad` a square, so colour is not needed. Any other is grey. */
  tone: string;
  text: string;
}

/** Seen from above, nose up. */
export function HeadMap({
  label,
  dots,
  hasNames,
}: {
  label: string;
  dots: Dot[];
  hasNames: boolean;
}): ReactNode {
  const placed = dots.flatMap((electrode) => {
    const position = positionOf(electrode.name);
    return position ? { ...electrode, at: flatten(position) } : [];
  });
  const nearest = Math.min(
    ...placed.flatMap((a, index) =>
      placed.slice(0, index).map((b) => RING * Math.hypot(a.at[0] - b.at[0], a.at[1] - b.at[1])),
    ),
  );
  const radius = Math.max(4, Math.min(13, nearest / 2 - 0.5));
  return (
    <svg className="head-map" viewBox="-108 -104 216 202" role="list" aria-label={label}>
      <path className="outline" d={`M-11 ${2 - HEAD}L0 ${-13 - HEAD}L11 ${2 - HEAD}`} />
      {[-1, 1].map((side) => (
        <ellipse key={side} className="outline" cx={side * HEAD} rx="9" ry="19" />
      ))}
      <circle className="outline" r={HEAD} />
      {placed.map(({ name, tone, text, at: [x, y] }) => (
        <g
          key={name}
          className={tone}
          transform={`translate(${RING * x} ${-RING * y})`}
          role="listitem"
          aria-label={`${name}: ${text}`}
        >
          <title>{`${name}: ${text}`}</title>
          <rect
            x={-radius}
            y={-radius}
            width={2 * radius}
            height={2 * radius}
            rx={tone === 'bad' ? 2 : radius}
          />
          {hasNames && radius > 8 && <text fontSize={0.8 * radius}>{name}</text>}
        </g>
      ))}
    </svg>
  );
}
