import { useEffect, useRef, type ReactNode } from 'react';
import { flatten, positionOf, valueBetween } from '../../src-shared/signal/positions.ts';
import { scaleColour } from './ColourScale.tsx';

const SIDE_PX = 64;
/** The picture's edge, where the head's equator is 1. */
const REACH = 1.15;
const [NEGATIVE, MIDDLE, POSITIVE] = [
  [43, 108, 176],
  [247, 247, 245],
  [190, 60, 45],
];

function signedColour(share: number): number[] {
  const end = share < 0 ? NEGATIVE : POSITIVE;
  return MIDDLE.map((middle, part) => middle + Math.abs(share) * (end[part] - middle));
}

interface Props {
  label: string;
  channels: string[];
  values: number[];
  /** The ends of `ColourScale`, for values that have no sign. */
  range?: [low: number, high: number];
}

/** Values between the electrodes, nose up. Without a range, red is positive and blue negative. */
export function ScalpMap({ label, channels, values, range }: Props): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const placed = channels.flatMap((name, index) => {
      const position = positionOf(name);
      return position ? { at: flatten(position), value: values[index] } : [];
    });
    if (placed.length === 0) return;
    const peak = Math.max(...values.map(Math.abs)) || 1;
    const coordinate = (pixel: number): number => REACH * ((2 * (pixel + 0.5)) / SIDE_PX - 1);
    const image = new ImageData(SIDE_PX, SIDE_PX);
    for (let pixel = 0; pixel < SIDE_PX ** 2; pixel++) {
      const value = valueBetween(
        coordinate(pixel % SIDE_PX),
        -coordinate(Math.floor(pixel / SIDE_PX)),
        placed,
      );
      const colour = range
        ? scaleColour((value - range[0]) / (range[1] - range[0]))
        : signedColour(value / peak);
      image.data.set(colour, 4 * pixel);
      image.data[4 * pixel + 3] = 255;
    }
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [channels, values, range]);
  return (
    <div className="scalp-map" role="img" aria-label={label}>
      <canvas ref={canvas} width={SIDE_PX} height={SIDE_PX} />
      <svg viewBox={`${-REACH} ${-REACH} ${2 * REACH} ${2 * REACH}`}>
        <path
          d={`M-0.14 ${-REACH}l0.14 -0.16l0.14 0.16`}
          fill="none"
          stroke="var(--line-strong)"
          strokeWidth="0.03"
        />
        {channels.map((name) => {
          const position = positionOf(name);
          return (
            position && (
              <circle
                key={name}
                cx={flatten(position)[0]}
                cy={-flatten(position)[1]}
                r="0.03"
                fill={range ? '#fff' : '#333'}
              />
            )
          );
        })}
      </svg>
    </div>
  );
}
