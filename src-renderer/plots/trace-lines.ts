import uPlot from 'uplot';
import { extremeIndices } from '../../src-shared/signal/decimate.ts';
import type { SampleBlock } from '../../src-shared/signal/signal.ts';

export interface TraceScale {
  rowUv: number;
  isNegativeUp?: boolean;
  /** Take each channel's mean away, for signal that no high-pass filter has centred. */
  centre: boolean;
}

export function meanOfKnown(values: Float32Array): number {
  let [total, count] = [0, 0];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    total += value;
    count++;
  }
  return total / count;
}

/** One row per channel. A trace may run into its neighbours' rows, as on paper. */
export function paintTraces(
  { ctx, bbox }: Pick<uPlot, 'ctx' | 'bbox'>,
  block: SampleBlock,
  { rowUv, isNegativeUp, centre }: TraceScale,
  colourOf: (row: number) => string,
): void {
  const rowPx = bbox.height / block.length;
  const pxPerUv = ((isNegativeUp ? 1 : -1) * rowPx) / rowUv;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, 0, bbox.width, bbox.top + bbox.height);
  ctx.clip();
  ctx.lineWidth = uPlot.pxRatio;
  ctx.lineJoin = 'bevel';
  block.forEach((samples, row) => {
    const zeroPx = bbox.top + (row + 0.5) * rowPx - (centre ? meanOfKnown(samples) * pxPerUv : 0);
    const pxPerSample = bbox.width / samples.length;
    let isJoined = false;
    ctx.beginPath();
    for (const index of extremeIndices(samples, Math.max(1, Math.round(bbox.width)))) {
      const y = zeroPx + samples[index] * pxPerUv;
      if (isJoined) ctx.lineTo(bbox.left + index * pxPerSample, y);
      else ctx.moveTo(bbox.left + index * pxPerSample, y);
      // The canvas passes over a point that is NaN.
      isJoined = !Number.isNaN(y);
    }
    ctx.strokeStyle = colourOf(row);
    ctx.stroke();
  });
  ctx.restore();
}
