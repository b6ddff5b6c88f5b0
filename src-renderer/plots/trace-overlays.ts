// What is painted under and over the traces, in canvas pixels.
import uPlot from 'uplot';
import { endOf, type Span } from '../../src-shared/signal/signal.ts';
import type { Session } from '../../src-shared/study/session.ts';
import { phaseTitle } from '../components/format.ts';
import { type Palette, phaseToken, plotFont } from './palette.ts';

export type Timeline = Pick<Session, 'phases' | 'gaps' | 'annotations'> & { rejected?: Span[] };

/** The strip above the traces that holds the names of phases, in CSS pixels. */
export const TITLE_STRIP_PX = 20;

/** The part of a span that is on the plot; null if none is. */
function extentOf(plot: uPlot, span: Span, sampleRateHz: number): { from: number; to: number } | null {
  const { left, width } = plot.bbox;
  const from = Math.max(left, plot.valToPos(span.startSample / sampleRateHz, 'x', true));
  const to = Math.min(left + width, plot.valToPos(endOf(span) / sampleRateHz, 'x', true));
  return from <= to ? { from, to } : null;
}

function setText({ ctx }: uPlot, colour: string): void {
  ctx.font = plotFont(11 * uPlot.pxRatio);
  ctx.textAlign = 'left';
  ctx.textBaseline = 'middle';
  ctx.fillStyle = colour;
}

export function paintPhases(plot: uPlot, palette: Palette, { phases }: Timeline, sampleRateHz: number): void {
  const { ctx, bbox } = plot;
  const px = uPlot.pxRatio;
  for (const phase of phases) {
    const extent = extentOf(plot, phase, sampleRateHz);
    if (!extent) continue;
    ctx.fillStyle = palette[phaseToken(phase.name)];
    ctx.fillRect(extent.from, 0, extent.to - extent.from, bbox.top + bbox.height);
    setText(plot, palette.text);
    const title = phaseTitle(phase);
    if (ctx.measureText(title).width + 10 * px < extent.to - extent.from)
      ctx.fillText(title, extent.from + 6 * px, (TITLE_STRIP_PX / 2) * px);
  }
}

export function paintEvents(
  plot: uPlot,
  palette: Palette,
  { gaps, annotations, rejected = [] }: Timeline,
  sampleRateHz: number,
): void {
  const { ctx, bbox } = plot;
  const px = uPlot.pxRatio;
  const events = [
    ...gaps.map((gap) => ({
      ...gap,
      text: gap.reason,
      colour: gap.sampleCount > 0 ? palette.danger : palette.muted,
    })),
    ...rejected.map((span) => ({ ...span, text: 'Rejected', colour: palette.caution })),
    ...annotations.map((note) => ({
      ...note,
      colour: note.kind === 'event' ? palette.muted : palette.accent,
    })),
  ].sort((a, b) => a.startSample - b.startSample);
  // Labels that would collide go on the next line up.
  const lineEnds: number[] = [];
  for (const event of events) {
    const extent = extentOf(plot, event, sampleRateHz);
    if (!extent) continue;
    ctx.fillStyle = event.colour;
    ctx.globalAlpha = 0.14;
    ctx.fillRect(extent.from, bbox.top, extent.to - extent.from, bbox.height);
    ctx.globalAlpha = 1;
    ctx.fillRect(extent.from, bbox.top, 1.5 * px, bbox.height);
    // A stray packet is shown, but a label for each would bury the traces.
    if (event.sampleCount > 0 && event.sampleCount < sampleRateHz / 4) continue;
    setText(plot, event.colour);
    const width = ctx.measureText(event.text).width + 10 * px;
    const left = Math.min(extent.from, bbox.left + bbox.width - width);
    const free = lineEnds.findIndex((end) => end <= left);
    const line = free < 0 ? lineEnds.length : free;
    lineEnds[line] = left + width;
    const top = bbox.top + bbox.height - (line + 1) * 18 * px;
    ctx.fillRect(left, top, width, 17 * px);
    ctx.fillStyle = palette.surface;
    ctx.fillText(event.text, left + 5 * px, top + 9 * px);
  }
}

/** A bar as tall as one row, in the right margin. */
export function paintScaleBar(plot: uPlot, palette: Palette, rowUv: number): void {
  const { ctx, bbox } = plot;
  const px = uPlot.pxRatio;
  const rowHeight = plot.valToPos(0, 'y', true) - plot.valToPos(1, 'y', true);
  const [x, bottom] = [bbox.left + bbox.width + 7 * px, bbox.top + bbox.height];
  setText(plot, palette.text);
  ctx.fillRect(x, bottom - rowHeight, 2 * px, rowHeight);
  for (const y of [bottom - rowHeight, bottom - px]) ctx.fillRect(x - 2 * px, y, 6 * px, px);
  ctx.translate(x + 12 * px, bottom);
  ctx.rotate(-Math.PI / 2);
  ctx.fillText(`${rowUv} µV, positive up`, 0, 0);
}
