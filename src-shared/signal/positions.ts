// Electrodes on an ideal sphere, built as the 10-10 system builds them (Oostenveld and Praamstra 2001).
import { electrodeName } from './electrodes.ts';

/** A unit vector: x to the right ear, y to the nose, z to the vertex. */
export type Position = [x: number, y: number, z: number];

const DEGREE = Math.PI / 180;

/** Each row's place in tenths of the way from the vertex to the nose (positive) or the inion. */
const ROWS: Partial<Record<string, number>> = {
  N: 5,
  Fp: 4,
  AF: 3,
  F: 2,
  FC: 1,
  FT: 1,
  C: 0,
  T: 0,
  CP: -1,
  TP: -1,
  P: -2,
  PO: -3,
  O: -4,
  I: -5,
};

/** `downDeg` from the vertex, and `roundDeg` from the nose towards the right ear. */
function onSphere(downDeg: number, roundDeg: number): Position {
  const radius = Math.sin(downDeg * DEGREE);
  return [
    radius * Math.sin(roundDeg * DEGREE),
    radius * Math.cos(roundDeg * DEGREE),
    Math.cos(downDeg * DEGREE),
  ];
}

/** `share` of the way from the midline to `side`, on the circle through both and the mirror image of `side`. */
function alongRow([, midY, midZ]: Position, [sideX, sideY, sideZ]: Position, share: number): Position {
  const sagitta = Math.hypot(midY - sideY, midZ - sideZ);
  const radius = (sideX ** 2 + sagitta ** 2) / (2 * sagitta);
  const angle = share * Math.atan2(Math.abs(sideX), radius - sagitta);
  const drop = (radius * (1 - Math.cos(angle))) / sagitta;
  return [
    Math.sign(sideX) * radius * Math.sin(angle),
    midY + drop * (sideY - midY),
    midZ + drop * (sideZ - midZ),
  ];
}

/** Null if the name is no 10-10 site. The ring through Fpz, T8 and Oz is the equator. */
export function positionOf(name: string): Position | null {
  const [, letters = '', suffix] = /^(Fp|[A-Z]{1,2})(z|10|[1-9])$/.exec(electrodeName(name) ?? '') ?? [];
  const row = ROWS[letters];
  if (row === undefined) return null;
  const midline = onSphere(22.5 * row, 0);
  if (suffix === 'z') return midline;
  const column = Math.ceil(Number(suffix) / 2);
  const roundDeg = (Number(suffix) % 2 === 0 ? 1 : -1) * (90 - 18 * Math.max(-4, Math.min(4, row)));
  if (column === 5 || Math.abs(row) === 5) return onSphere(112.5, roundDeg);
  return Math.abs(row) === 4 ? onSphere(90, roundDeg) : alongRow(midline, onSphere(90, roundDeg), column / 4);
}

/** As seen from above, with distances from the vertex kept. The equator has radius 1. */
export function flatten([x, y, z]: Position): [x: number, y: number] {
  const scale = Math.acos(Math.min(1, z)) / (Math.PI / 2) / (Math.hypot(x, y) || 1);
  return [x * scale, y * scale];
}

/**
 * Shepard's inverse-distance mean, which stays within the measured values. Splines overshoot wildly where a headset
 * has no electrode, as the EPOC has none on the crown.
 */
export function valueBetween(
  x: number,
  y: number,
  placed: { at: [number, number]; value: number }[],
): number {
  let [total, weights] = [0, 0];
  for (const { at, value } of placed) {
    const [dx, dy] = [x - at[0], y - at[1]];
    const squared = dx * dx + dy * dy + 0.01;
    const weight = 1 / (squared * squared);
    total += weight * value;
    weights += weight;
  }
  return total / weights;
}
