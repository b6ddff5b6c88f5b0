// Values over the scalp, seen from above with the nose up.
import * as Plot from '@observablehq/plot';
import { figure } from '../analysis/inference/sentences.ts';
import type { Words } from '../messages/message.ts';
import { range, roundStep, tidy } from '../numbers.ts';
import { flatten, positionOf, valueBetween } from '../signal/positions.ts';
import { COLUMN_WIDTHS, type Figure, type Kit } from './figure.ts';

export interface Head {
  title: Words;
  electrodes: { name: string; value: number; isMarked: boolean }[];
}

/** The head's edge, where its equator is 1. */
const REACH = 1.3;
const PITCH = 3;
const STEP_COUNT = 12;
const CELL_COUNT = 36;

const steps = (peak: number): number[] =>
  range(STEP_COUNT + 1).map((at) => peak * ((2 * at) / STEP_COUNT - 1));

/** Blue below zero and red above. */
export const signedColours = (peak: number): Plot.ScaleOptions => ({
  type: 'linear',
  scheme: 'BuRd',
  domain: [-1.1 * peak, 1.1 * peak],
});

/** Upright, at `x`, from `bottom` to `top`, in the plot's own units. */
export function colourBar(
  peak: number,
  title: string,
  [left, right]: number[],
  [bottom, top]: number[],
): Plot.Markish[] {
  const yOf = (value: number): number => bottom + ((top - bottom) * (value + peak)) / (2 * peak);
  const half = peak / STEP_COUNT;
  return [
    Plot.rect(steps(peak).slice(0, -1), {
      x1: () => left,
      x2: () => right,
      y1: yOf,
      y2: (low: number) => yOf(low + 2 * half),
      fill: (low: number) => low + half,
    }),
    Plot.text([-peak, 0, peak], { x: () => right, y: yOf, text: figure, textAnchor: 'start', dx: 3 }),
    Plot.text([title], { x: () => right, y: () => yOf(0), text: String, rotate: -90, dx: 26 }),
  ];
}

/** A round value that no size exceeds. */
export function peakOf(values: readonly number[]): number {
  const most = Math.max(...values.map(Math.abs)) || 1;
  const step = roundStep(most / 10);
  return tidy(Math.ceil(most / step) * step);
}

export function headsPlot(
  { word, ink }: Kit,
  heads: readonly Head[],
  scaleTitle: Words,
  isWide: boolean,
): ReturnType<Figure['plot']> {
  const peak = peakOf(heads.flatMap(({ electrodes }) => electrodes.map(({ value }) => value)));
  const across = COLUMN_WIDTHS[isWide ? 'double' : 'single'] - 40;
  const span = Math.max(PITCH * heads.length + 0.4, across / 42);
  const margin = (span - PITCH * heads.length - 0.4) / 2 + PITCH / 2;
  const marks = heads.flatMap(({ title, electrodes }, at) => {
    const centre = margin + PITCH * at;
    const placed = electrodes.flatMap((one) => {
      const position = positionOf(one.name);
      return position ? { ...one, at: flatten(position) } : [];
    });
    const ring = range(73).map((step) => [
      centre + REACH * Math.sin((step * Math.PI) / 36),
      REACH * Math.cos((step * Math.PI) / 36),
    ]);
    const [x, y] = [
      (one: (typeof placed)[number]): number => centre + one.at[0],
      (one: (typeof placed)[number]): number => one.at[1],
    ];
    const along = (cell: number): number => REACH * ((2 * cell + 1) / CELL_COUNT - 1);
    const values = range(CELL_COUNT ** 2).map((cell) =>
      valueBetween(along(cell % CELL_COUNT), along(Math.floor(cell / CELL_COUNT)), placed),
    );
    const half = peak / STEP_COUNT;
    return [
      Plot.contour(values, {
        width: CELL_COUNT,
        height: CELL_COUNT,
        x1: centre - REACH,
        x2: centre + REACH,
        y1: -REACH,
        y2: REACH,
        thresholds: steps(peak).slice(0, -1),
        fill: (band: { value: number }) => band.value + half,
        value: Plot.identity,
        stroke: 'none',
        clip: { type: 'Polygon', coordinates: [ring] },
      }),
      Plot.line(ring, { stroke: ink.muted, strokeWidth: 0.7 }),
      Plot.line(
        [
          [centre - 0.16, REACH - 0.01],
          [centre, REACH + 0.17],
          [centre + 0.16, REACH - 0.01],
        ],
        { stroke: ink.muted, strokeWidth: 0.7 },
      ),
      Plot.dot(
        placed.filter(({ isMarked }) => !isMarked),
        { x, y, r: 0.7, fill: '#222222' },
      ),
      Plot.dot(
        placed.filter(({ isMarked }) => isMarked),
        { x, y, r: 2.1, fill: '#ffffff', stroke: '#000000', strokeWidth: 0.8 },
      ),
      Plot.text([word(title)], { x: () => centre, y: () => -REACH, text: String, dy: 8 }),
    ];
  });
  return {
    height: Math.round((across / span) * (2 * REACH + 0.2)) + 18,
    marginTop: 2,
    marginBottom: 16,
    marginLeft: 4,
    marginRight: 36,
    x: { domain: [0, span], axis: null },
    y: { domain: [-REACH, REACH + 0.2], axis: null },
    color: signedColours(peak),
    marks: [...marks, ...colourBar(peak, word(scaleTitle), [span - 0.2, span], [-1.1, 1.1])],
  };
}
