// What is painted under and over the traces, in canvas pixels.
import uPlot from 'uplot';
import { range } from '../../src-shared/numbers.ts';
import { endOf, type Span } from '../../src-shared/signal/signal.ts';
import { problemsOf } from '../../src-shared/study/run/arithmetic/results.ts';
import type { Annotation, Session } from '../../src-shared/study/session/session.ts';
import { annotationTitle, phaseTitle } from '../components/study/format.ts';
import { t } from '../i18n.ts';
import { phaseToken, plotFont, type Palette } from './palette.ts';
import type { TraceScale } from './trace-lines.ts';

export type Timeline = Pick<Session, 'phases' | 'gaps' | 'annotations'> & { rejected?: Span[] };

/** Around the traces, in CSS pixels: for the names of phases, the scale bar and the times. */
export const MARGINS_PX = { top: 20, right: 28, bottom: 22 };

/** More lines of labels would bury the traces. */
const LABEL_LINES = 3;

/** The runs of neighbouring rows that show any of `channels`, as shares of the plot's height. */
export function bandsOf(
  electrodes: readonly string[][],
  channels: readonly string[] | undefined,
): { top: number; height: number }[] {
  if (!channels) return [{ top: 0, height: 1 }];
  const isOn = electrodes.map((row) => row.some((name) => channels.includes(name)));
  return isOn.flatMap((on, row) => {
    if (!on || isOn[row - 1]) return [];
    const end = [...isOn, false].indexOf(false, row);
    return { top: row / isOn.length, height: (end - row) / isOn.length };
  });
}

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
      ctx.fillText(title, extent.from + 6 * px, (MARGINS_PX.top / 2) * px);
  }
}

interface Mark extends Span, Pick<Annotation, 'text' | 'channels' | 'isBad'> {
  colour: string;
  isHollow?: boolean;
}

export function annotationToken({ kind, isBad }: Annotation): keyof Palette {
  return isBad ? 'caution' : kind === 'event' ? 'muted' : 'accent';
}

function hatch(
  ctx: CanvasRenderingContext2D,
  left: number,
  top: number,
  width: number,
  height: number,
): void {
  ctx.save();
  ctx.beginPath();
  ctx.rect(left, top, width, height);
  ctx.clip();
  ctx.beginPath();
  for (let x = left - height; x < left + width; x += 10 * uPlot.pxRatio) {
    ctx.moveTo(x, top + height);
    ctx.lineTo(x + height, top);
  }
  ctx.globalAlpha = 0.3;
  ctx.stroke();
  ctx.restore();
}

function paintLabel(
  plot: uPlot,
  palette: Palette,
  mark: Mark,
  left: number,
  top: number,
  width: number,
): void {
  const { ctx } = plot;
  const px = uPlot.pxRatio;
  ctx.fillStyle = mark.isHollow ? palette.surface : mark.colour;
  ctx.fillRect(left, top, width, 16 * px);
  ctx.strokeRect(left, top, width, 16 * px);
  ctx.fillStyle = mark.isHollow ? mark.colour : palette.surface;
  ctx.fillText(mark.text, left + 5 * px, top + 8.5 * px);
}

const OUTCOME_WORDS = {
  right: t('right [answer]'),
  wrong: t('wrong [answer]'),
  timeout: t('late [answer]'),
  cut: t('cut off'),
};

/** There is one every few seconds, so each is only a thin bar at the foot, named where there is room. */
function paintProblems(plot: uPlot, palette: Palette, annotations: Annotation[], sampleRateHz: number): void {
  const { ctx, bbox } = plot;
  const px = uPlot.pxRatio;
  const bottom = bbox.top + bbox.height;
  for (const problem of problemsOf({ annotations })) {
    const { from, to } = extentOf(plot, problem, sampleRateHz)!;
    const word = OUTCOME_WORDS[problem.outcome];
    const text = [`${problem.text} · ${word}`, word].find((one) => ctx.measureText(one).width < to - from);
    ctx.fillStyle = problem.outcome === 'right' ? palette.muted : palette.caution;
    ctx.fillRect(from, bottom - 3 * px, to - from, 3 * px);
    if (text) ctx.fillText(text, from, bottom - 11 * px);
  }
}

/** Bad spans are hatched, automatic ones have a hollow label, and those of some channels cover only their rows. */
export function paintEvents(
  plot: uPlot,
  palette: Palette,
  { gaps, annotations, rejected = [] }: Timeline,
  sampleRateHz: number,
  electrodes: readonly string[][],
): void {
  const { ctx, bbox } = plot;
  const px = uPlot.pxRatio;
  const isShown = (span: Span): boolean => extentOf(plot, span, sampleRateHz) !== null;
  const marks: Mark[] = [
    ...gaps.filter(isShown).map((gap) => ({
      ...gap,
      text: t(gap.reason),
      colour: gap.sampleCount > 0 ? palette.danger : palette.muted,
    })),
    ...rejected.filter(isShown).map((span) => ({
      startSample: span.startSample,
      sampleCount: span.sampleCount,
      text: t('Rejected'),
      colour: palette.caution,
    })),
    ...annotations
      .filter((note) => note.kind !== 'problem' && isShown(note))
      .map((note) => ({
        ...note,
        text: `${annotationTitle(note).slice(0, 60)}${note.kind === 'automatic' ? ' · auto' : ''}`,
        colour: palette[annotationToken(note)],
        isHollow: note.kind === 'automatic',
      })),
  ].sort((a, b) => a.startSample - b.startSample);
  const labels: { left: number; top: number; width: number; mark: Mark }[] = [];
  setText(plot, palette.text);
  ctx.lineWidth = px;
  paintProblems(plot, palette, annotations.filter(isShown), sampleRateHz);
  for (const mark of marks) {
    const { from, to } = extentOf(plot, mark, sampleRateHz)!;
    const bands = bandsOf(electrodes, mark.channels);
    ctx.fillStyle = ctx.strokeStyle = mark.colour;
    let bottom = 0;
    for (const band of bands) {
      const [top, height] = [bbox.top + band.top * bbox.height, band.height * bbox.height];
      bottom = top + height;
      ctx.globalAlpha = 0.12;
      ctx.fillRect(from, top, to - from, height);
      ctx.globalAlpha = 1;
      ctx.fillRect(from, top, 1.5 * px, height);
      if (mark.isBad && to - from > 4 * px) hatch(ctx, from, top, to - from, height);
    }
    // A stray packet is shown, but a label for each would bury the traces.
    if (
      bands.length === 0 ||
      (!('kind' in mark) && mark.sampleCount > 0 && mark.sampleCount < sampleRateHz / 4)
    )
      continue;
    const width = ctx.measureText(mark.text).width + 10 * px;
    const left = Math.min(from, bbox.left + bbox.width - width);
    // Under the last row, or inside it at the foot of the plot. Labels that would collide go on the next line up.
    const lowest = Math.min(bottom, bbox.top + bbox.height - 17 * px);
    const top = range(LABEL_LINES)
      .map((line) => lowest - line * 18 * px)
      .find((y) => !labels.some((one) => Math.abs(one.top - y) < 17 * px && one.left + one.width > left));
    if (top !== undefined) labels.push({ left, top, width, mark });
  }
  for (const { mark, left, top, width } of labels) {
    ctx.strokeStyle = mark.colour;
    paintLabel(plot, palette, mark, left, top, width);
  }
}

/** A bar as tall as one row, in the right margin. */
export function paintScaleBar(plot: uPlot, palette: Palette, { rowUv, isNegativeUp }: TraceScale): void {
  const { ctx, bbox } = plot;
  const px = uPlot.pxRatio;
  const rowHeight = plot.valToPos(0, 'y', true) - plot.valToPos(1, 'y', true);
  const [x, bottom] = [bbox.left + bbox.width + 7 * px, bbox.top + bbox.height];
  setText(plot, palette.text);
  ctx.fillRect(x, bottom - rowHeight, 2 * px, rowHeight);
  for (const y of [bottom - rowHeight, bottom - px]) ctx.fillRect(x - 2 * px, y, 6 * px, px);
  ctx.translate(x + 12 * px, bottom);
  ctx.rotate(-Math.PI / 2);
  ctx.fillText(
    isNegativeUp ? t('{rowUv} µV, negative up', { rowUv }) : t('{rowUv} µV, positive up', { rowUv }),
    0,
    0,
  );
}
