import type { ReactNode } from 'react';
import type { Health } from '../../src-shared/api/types.ts';
import { type Contact, isBadContact } from '../../src-shared/signal/contact.ts';
import { flatten, positionOf } from '../../src-shared/signal/positions.ts';

/** The equator of the head, in the units of the drawing. */
const RING = 74;
const HEAD = 88;

function toneOf(contact: Contact): string {
  return isBadContact(contact) ? 'bad' : contact;
}

interface Props extends Pick<Health, 'electrodes'> {
  hasNames: boolean;
}

/** Seen from above, nose up. A bad electrode is a square and a fair one a ring, so colour is not needed. */
export function HeadMap({ electrodes, hasNames }: Props): ReactNode {
  const placed = electrodes.flatMap((electrode) => {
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
    <svg className="head-map" viewBox="-108 -104 216 202" role="list" aria-label="Contact of each electrode">
      <path className="outline" d={`M-11 ${2 - HEAD}L0 ${-13 - HEAD}L11 ${2 - HEAD}`} />
      {[-1, 1].map((side) => (
        <ellipse key={side} className="outline" cx={side * HEAD} rx="9" ry="19" />
      ))}
      <circle className="outline" r={HEAD} />
      {placed.map(({ name, contact, at: [x, y] }) => (
        <g
          key={name}
          className={toneOf(contact)}
          transform={`translate(${RING * x} ${-RING * y})`}
          role="listitem"
          aria-label={`${name}: ${contact}`}
        >
          <title>{`${name}: ${contact}`}</title>
          <rect
            x={-radius}
            y={-radius}
            width={2 * radius}
            height={2 * radius}
            rx={isBadContact(contact) ? 2 : radius}
          />
          {hasNames && radius > 8 && <text fontSize={0.8 * radius}>{name}</text>}
        </g>
      ))}
    </svg>
  );
}
