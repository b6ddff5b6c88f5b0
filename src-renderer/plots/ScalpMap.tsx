import { type ReactNode, useEffect, useRef } from 'react';
import { flatten, positionOf } from '../../src-shared/signal/positions.ts';

const SIDE_PX = 64;
/** The picture's edge, where the head's equator is 1. */
const REACH = 1.15;
const [NEGATIVE, MIDDLE, POSITIVE] = [
  [43, 108, 176],
  [247, 247, 245],
  [190, 60, 45],
];

/**
 * Shepard's inverse-distance mean, which stays within the measured values. Splines overshoot wildly where a headset
 * has no electrode, as the EPOC has none on the crown.
 */
function valueAt(x: number, y: number, placed: { at: [number, number]; value: number }[]): number {
  let [total, weights] = [0, 0];
  for (const { at, value } of placed) {
    const weight = 1 / ((x - at[0]) ** 2 + (y - at[1]) ** 2 + 0.01) ** 2;
    total += weight * value;
    weights += weight;
  }
  return total / weights;
}

interface Props {
  label: string;
  channels: string[];
  values: number[];
}

/** Signed values between the electrodes; nose up, red positive. */
export function ScalpMap({ label, channels, values }: Props): ReactNode {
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
      const share =
        valueAt(coordinate(pixel % SIDE_PX), -coordinate(Math.floor(pixel / SIDE_PX)), placed) / peak;
      const end = share < 0 ? NEGATIVE : POSITIVE;
      image.data.set(
        [...MIDDLE.map((middle, part) => middle + Math.abs(share) * (end[part] - middle)), 255],
        4 * pixel,
      );
    }
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [channels, values]);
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
              <circle key={name} cx={flatten(position)[0]} cy={-flatten(position)[1]} r="0.03" fill="#333" />
            )
          );
        })}
      </svg>
    </div>
  );
}
