// A figure is a recipe for Observable Plot. The window draws it in its theme, and a file in black on white.
import * as Plot from '@observablehq/plot';
import { say, type Words } from '../messages/message.ts';
import { range } from '../numbers.ts';
import { INKS } from '../reports/drawing.ts';
import { shortened } from '../text.ts';

/** 85 mm and 175 mm, in points. */
export const COLUMN_WIDTHS = { single: 241, double: 496 };
const TEXT_SIZE = 7;

export interface Kit {
  word: (words: Words) => string;
  ink: Record<'text' | 'muted' | 'line' | 'paper', string>;
}

export interface Figure {
  /** For its file. */
  name: string;
  title: Words;
  /** What its marks stand for. */
  caption: Words;
  isWide?: boolean;
  isSimulated: boolean;
  /** A key above the plot, in the order of `colourOf`. */
  legend?: Words[];
  plot(kit: Kit): Plot.PlotOptions & { height: number };
}

/** Okabe and Ito's colours, each with a shape of its own. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7f7f7f', '#8c6d31'];
const SHAPES = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star', 'wye'] as const;
export const colourOf = (series: number): string => COLOURS[series % COLOURS.length];
export const shapeOf = (series: number): Plot.SymbolName => SHAPES[series % SHAPES.length];

const PRINT: Kit['ink'] = {
  text: INKS.text,
  muted: INKS.muted,
  line: INKS.line,
  paper: '#ffffff',
};

/** As much of a DOM element as is needed here, which a browser and linkedom both have. */
export interface Drawn {
  outerHTML: string;
  setAttribute(name: string, value: string): void;
  removeAttribute(name: string): void;
  remove(): void;
  querySelectorAll(selector: string): Iterable<Drawn>;
}

const LINE = 10;

/** `document` is the window's, or linkedom's. */
export function draw(figure: Figure, kit: Kit, document: unknown): Drawn {
  const { word, ink } = kit;
  const { marks = [], height, marginTop = 6, marginLeft = 34, ...options } = figure.plot(kit);
  const width = COLUMN_WIDTHS[figure.isWide ? 'double' : 'single'];
  const entries = figure.legend?.map(word) ?? [];
  const pitch = Math.min(width - marginLeft, 16 + 4.2 * Math.max(...entries.map(({ length }) => length)));
  const perLine = Math.floor((width - marginLeft) / pitch) || 1;
  const top = LINE * (Math.ceil(entries.length / perLine) + Number(figure.isSimulated));
  const corner = (x: number, line: number): Plot.MarkOptions & Plot.DotOptions => ({
    frameAnchor: 'top-left',
    dx: x,
    dy: LINE * (line + 0.5) - top - marginTop,
  });
  const text = (words: string, x: number, line: number, fill: string): Plot.Markish =>
    Plot.text([words], { ...corner(x, line), text: String, lineAnchor: 'middle', fill });
  const key = entries.flatMap((name, at) => {
    const [x, line] = [pitch * (at % perLine), Math.floor(at / perLine) + Number(figure.isSimulated)];
    return [
      Plot.dot([0], { ...corner(x + 3, line), r: 2.2, fill: colourOf(at), symbol: shapeOf(at) }),
      text(shortened(name, 48), x + 9, line, ink.text),
    ];
  });
  const svg = Plot.plot({
    document: document as never,
    width,
    marginRight: 8,
    marginBottom: 28,
    ...options,
    marginLeft,
    marginTop: marginTop + top,
    height: height + top,
    marks: [...marks, ...key, figure.isSimulated ? text(word(say`Simulated data`), 0, 0, ink.muted) : null],
  }) as unknown as Drawn;
  // The content security policy allows no style element, and not every program that reads SVG knows one.
  for (const style of svg.querySelectorAll('style')) style.remove();
  // Plot names its groups, which ARIA allows only for elements with a role.
  for (const group of svg.querySelectorAll('[aria-label], [aria-description]'))
    for (const name of ['aria-label', 'aria-description']) group.removeAttribute(name);
  svg.setAttribute('font-size', String(TEXT_SIZE));
  svg.setAttribute('color', ink.text);
  return svg;
}

export function svgFile(figure: Figure, word: Kit['word'], document: unknown): string {
  const svg = draw(figure, { word, ink: PRINT }, document);
  const [, width, height] = /viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg.outerHTML)!;
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: `${width}pt`,
    height: `${height}pt`,
    'font-family': 'Helvetica, Arial, sans-serif',
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  // HTML's name for a hard space is unknown to XML.
  return `${svg.outerHTML.replaceAll('&nbsp;', ' ').replace(/\p{Cc}/gu, ' ')}\n`;
}

/** Axes as journals have them: titles along the axis, and no arrows. */
export function axes(
  { word, ink }: Kit,
  x: Words | null,
  y: Words | null,
  xOptions: Plot.AxisXOptions = {},
  yOptions: Plot.AxisYOptions = {},
): Plot.Markish[] {
  const common = { labelAnchor: 'center', labelArrow: 'none', tickSize: 2.5, tickPadding: 2 } as const;
  return [
    Plot.gridY({ stroke: ink.line, strokeOpacity: 1, strokeWidth: 0.4, ticks: yOptions.ticks ?? 5 }),
    Plot.frame({ anchor: 'bottom', strokeWidth: 0.6 }),
    Plot.frame({ anchor: 'left', strokeWidth: 0.6 }),
    Plot.axisX({ ...common, ticks: 5, label: x && shortened(word(x), 60), labelOffset: 24, ...xOptions }),
    Plot.axisY({ ...common, ticks: 5, label: y && shortened(word(y), 46), labelOffset: 32, ...yOptions }),
  ];
}

/** For an axis whose whole numbers stand for these names. */
export function namedTicks(names: readonly string[], width = COLUMN_WIDTHS.single): Plot.AxisXOptions {
  const room = Math.floor((width - 42) / names.length / 3.9);
  return { ticks: range(names.length), tickFormat: (at: number) => shortened(names[at], room) };
}
