import type uPlot from 'uplot';
import { endOf, type SampleBlock, type Span } from '../../src-shared/signal/signal.ts';
import { meanOfKnown, paintTraces, type TraceScale } from './trace-lines.ts';

/** Drawn again before each new strip, so that the lines join. */
const OVERLAP_PX = 2;

export interface Scrolled extends TraceScale {
  span: Span;
  read(span: Span): SampleBlock;
  /** When this changes, the old lines no longer hold. */
  version: string;
}

/** Live traces. It keeps its picture, shifts it by whole pixels, and draws only what has come since the last frame. */
export class ScrollingLines {
  readonly #canvas = document.createElement('canvas');
  #drawn = { key: '', endPx: 0, offsetsUv: [] as number[] };

  paint({ ctx, bbox }: uPlot, scrolled: Scrolled, colours: string[]): void {
    const { span, read, version, rowUv, centre } = scrolled;
    const [width, height] = [Math.round(bbox.width), Math.round(bbox.top + bbox.height)];
    if (width < 1 || height < 1) return;
    const pxPerSample = width / span.sampleCount;
    const endPx = Math.floor(endOf(span) * pxPerSample);
    const key = JSON.stringify([version, width, height, span.sampleCount, rowUv, colours]);
    const shiftPx = endPx - this.#drawn.endPx;
    const isKept = key === this.#drawn.key && shiftPx >= 0 && shiftPx + OVERLAP_PX < width;
    const own = this.#canvas.getContext('2d')!;
    if (!isKept) Object.assign(this.#canvas, { width, height });

    own.save();
    if (isKept) {
      own.globalCompositeOperation = 'copy';
      own.drawImage(this.#canvas, -shiftPx, 0);
      own.globalCompositeOperation = 'source-over';
    }
    const stripPx = isKept ? shiftPx + OVERLAP_PX : width;
    own.beginPath();
    own.rect(width - stripPx, 0, stripPx, height);
    own.clip();
    own.clearRect(0, 0, width, height);
    const startSample = Math.floor((endPx - stripPx - OVERLAP_PX) / pxPerSample);
    const sampleCount = endOf(span) - startSample;
    const block = read({ startSample, sampleCount });
    const offsetsUv = isKept ? this.#drawn.offsetsUv : block.map((one) => (centre && meanOfKnown(one)) || 0);
    const left = width + startSample * pxPerSample - endPx;
    paintTraces(
      { ctx: own, bbox: { ...bbox, left, width: sampleCount * pxPerSample } },
      block.map((values, row) => values.map((value) => value - offsetsUv[row])),
      { rowUv, centre: false },
      (row) => colours[row],
    );
    own.restore();
    this.#drawn = { key, endPx, offsetsUv };
    ctx.drawImage(this.#canvas, Math.round(bbox.left), 0);
  }
}
