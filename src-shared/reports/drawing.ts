// Plots as plain shapes, so that the window's SVG and the PDF show the same picture. Units are points.
import { say, styled, term, type Message, type Words } from '../messages/message.ts';
import { range } from '../numbers.ts';
import { RATING } from '../study/questionnaires/built-in.ts';
import type { Item } from '../study/questionnaires/questionnaire.ts';
import type { Rating } from '../study/session/trials.ts';
import type { Axis, SectionOf } from './sections.ts';

/** Named after the window's colour tokens. */
export type Ink = 'text' | 'muted' | 'line' | 'line-strong' | 'accent' | 'on-accent';

type Shape =
  | { kind: 'line'; points: [number, number][]; ink: Ink; width: number; dash?: number[] }
  | { kind: 'dot'; x: number; y: number; radius: number; ink: Ink }
  /** `y` is its middle. An upright label is centred and reads upwards. */
  | {
      kind: 'label';
      x: number;
      y: number;
      text: Words;
      ink: Ink;
      size: number;
      anchor: 'start' | 'middle' | 'end';
      isUpright?: boolean;
    };

export interface Drawing {
  width: number;
  height: number;
  shapes: Shape[];
}

const WIDTH = 246;
const LEFT = 32;
const BOTTOM = 26;
const SIZE = 7;

function label(
  x: number,
  y: number,
  text: Words,
  anchor: 'start' | 'middle' | 'end' = 'middle',
): Shape & { kind: 'label' } {
  return { kind: 'label', x, y, text, anchor, ink: 'muted', size: SIZE };
}

function frame(
  x: Axis,
  y: Axis,
  top: number,
  height: number,
): { shapes: Shape[]; place(x: number, y: number): [number, number] } {
  const [right, bottom] = [WIDTH - 6, height - BOTTOM];
  const place = (atX: number, atY: number): [number, number] => [
    LEFT + ((atX - x.min) / (x.max - x.min)) * (right - LEFT),
    bottom - ((atY - y.min) / (y.max - y.min)) * (bottom - top),
  ];
  const rule = (...points: [number, number][]): Shape => ({ kind: 'line', points, ink: 'line', width: 0.5 });
  return {
    place,
    shapes: [
      ...x.ticks.flatMap(({ at, text }) => [
        rule(place(at, y.min), place(at, y.max)),
        label(place(at, 0)[0], bottom + 8, text),
      ]),
      ...y.ticks.flatMap(({ at, text }) => [
        rule(place(x.min, at), place(x.max, at)),
        label(LEFT - 4, place(0, at)[1], text, 'end'),
      ]),
      label((LEFT + right) / 2, height - 6, x.title),
      { ...label(5, (top + bottom) / 2, y.title), isUpright: true },
    ],
  };
}

export function axisTitle({ title, ends = ['', ''] }: Item): Message {
  return say`${term(title)}: ${styled('lower', term(ends[0]))} to ${styled('lower', term(ends[1]))}`;
}

function plane({ points }: SectionOf<'plane'>): Drawing {
  const height = 176;
  const ticks = range(9).map((index) => ({ at: index + 1, text: String(index + 1) }));
  const axes = RATING.scale.items.map((item): Axis => ({
    title: axisTitle(item),
    min: 0.4,
    max: 9.6,
    ticks,
  }));
  const { shapes, place } = frame(axes[0], axes[1], 2, height);
  const placeOf = (point: object): [number, number] => {
    const [x, y] = RATING.scale.items.map(({ id }) => (point as Rating)[id]);
    return place(x, y);
  };
  for (const ends of [
    [place(5, 0.4), place(5, 9.6)],
    [place(0.4, 5), place(9.6, 5)],
  ])
    shapes.push({ kind: 'line', points: ends, ink: 'line-strong', width: 0.8 });
  for (const same of Map.groupBy(points, (point) => placeOf(point).join()).values()) {
    // Equal ratings cluster inside their own cell, smaller the more they are.
    const [centreX, centreY] = placeOf(same[0]);
    const across = same.length < 3 ? same.length : Math.ceil(Math.sqrt(1.5 * same.length));
    const down = Math.ceil(same.length / across);
    const radius = Math.min(6, 12 / across, 8.5 / down);
    same.forEach(({ text }, index) => {
      const x = centreX + radius * (2 * (index % across) + 1 - across);
      const y = centreY + radius * (2 * Math.floor(index / across) + 1 - down);
      shapes.push(
        { kind: 'dot', x, y, radius, ink: 'accent' },
        { ...label(x, y, text), ink: 'on-accent', size: Math.min(7.5, 1.5 * radius) },
      );
    });
  }
  return { width: WIDTH, height, shapes };
}

/** From the last line back. Dashes tell them apart without colour. */
const STROKES: { ink: Ink; dash?: number[] }[] = [
  { ink: 'accent' },
  { ink: 'muted', dash: [3, 2] },
  { ink: 'text', dash: [1, 2] },
  { ink: 'accent', dash: [6, 2, 1, 2] },
];

function series({ x, y, lines, hasMarks }: SectionOf<'series'>): Drawing {
  const legendHeight = 10 * Math.ceil(lines.length / 2) + 6;
  const height = 92 + legendHeight;
  const { shapes, place } = frame(x, y, legendHeight, height);
  lines.forEach(({ title, points }, index) => {
    const stroke = {
      kind: 'line',
      width: 1.2,
      ...STROKES[(lines.length - 1 - index) % STROKES.length],
    } as const;
    const placed = points.map((point) => place(...point));
    const [keyX, keyY] = [LEFT + 100 * (index % 2), 5 + 10 * (index >> 1)];
    shapes.push(
      { ...stroke, points: placed },
      {
        ...stroke,
        points: [
          [keyX, keyY],
          [keyX + 14, keyY],
        ],
      },
      label(keyX + 18, keyY, title, 'start'),
    );
    if (hasMarks)
      for (const [x, y] of placed) shapes.push({ kind: 'dot', x, y, radius: 1.8, ink: stroke.ink });
  });
  return { width: WIDTH, height, shapes };
}

export function drawingOf(section: SectionOf<'plane' | 'series'>): Drawing {
  return section.kind === 'plane' ? plane(section) : series(section);
}

/** The window's light theme. */
export const INKS: Record<Ink | 'caution' | 'caution-soft', string> = {
  text: '#1c2524',
  muted: '#596563',
  line: '#dde1e0',
  'line-strong': '#b4bcba',
  accent: '#17726d',
  'on-accent': '#ffffff',
  caution: '#80500a',
  'caution-soft': '#fcf1dc',
};
