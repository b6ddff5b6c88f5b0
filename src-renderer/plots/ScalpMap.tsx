import { type ReactNode, useEffect, useRef } from 'react';
import { dot } from '../../src-shared/signal/statistics.ts';
import { flatten, type Position, positionOf } from '../../src-shared/signal/positions.ts';
import { splineWeights } from '../../src-shared/signal/spherical-spline.ts';

const SIDE_PX = 64;
/** The picture's edge, where the head's equator is 1. */
const REACH = 1.15;
const [NEGATIVE, MIDDLE, POSITIVE] = [
  [43, 108, 176],
  [247, 247, 245],
  [190, 60, 45],
];

function onHead(x: number, y: number): Position {
  const radius = Math.hypot(x, y) || 1e-9;
  const scale = Math.sin((radius * Math.PI) / 2) / radius;
  return [x * scale, y * scale, Math.cos((radius * Math.PI) / 2)];
}

interface Props {
  label: string;
  channels: string[];
  values: number[];
}

/** Signed values between the electrodes, by spherical splines; nose up, red positive. */
export function ScalpMap({ label, channels, values }: Props): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const placed = channels.flatMap((name, index) =>
      positionOf(name) ? { at: positionOf(name)!, value: values[index] } : [],
    );
    if (placed.length < 3) return;
    const known = Float64Array.from(placed, ({ value }) => value);
    const peak = Math.max(...known.map(Math.abs)) || 1;
    const coordinate = (pixel: number): number => REACH * ((2 * (pixel + 0.5)) / SIDE_PX - 1);
    const grid = Array.from({ length: SIDE_PX ** 2 }, (_, pixel) =>
      onHead(coordinate(pixel % SIDE_PX), -coordinate(Math.floor(pixel / SIDE_PX))),
    );
    const image = new ImageData(SIDE_PX, SIDE_PX);
    splineWeights(
      placed.map(({ at }) => at),
      grid,
    ).forEach((weights, pixel) => {
      const share = dot(Float64Array.from(weights), known) / peak;
      const end = share < 0 ? NEGATIVE : POSITIVE;
      image.data.set(
        [...MIDDLE.map((middle, part) => middle + Math.min(1, Math.abs(share)) * (end[part] - middle)), 255],
        4 * pixel,
      );
    });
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
