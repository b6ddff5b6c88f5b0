import type { ReactNode } from 'react';
import { capitalised } from '../../../../src-shared/text.ts';
import { classColour } from '../../../plots/class-colours.ts';

const SHAPES = ['M0-4A4 4 0 1 0 .01-4z', 'M0-5L4.6 3.5H-4.6z', 'M-3.5-3.5h7v7h-7z', 'M0-5L5 0 0 5-5 0z'];

/** Each class has a shape too, so that colour is not needed. */
export function shapeOf(index: number): string {
  return SHAPES[index % SHAPES.length];
}

export function Legend({ classes, isOrdered }: { classes: string[]; isOrdered: boolean }): ReactNode {
  return (
    <div className="row wrap small legend">
      {classes.map((name, label) => (
        <span key={name} className="level">
          <svg viewBox="-6 -6 12 12" width="12" aria-hidden>
            <path d={shapeOf(label)} fill={classColour(label, classes.length, isOrdered)} />
          </svg>
          {capitalised(name)}
        </span>
      ))}
    </div>
  );
}
