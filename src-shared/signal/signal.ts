/** Microvolts, one array per channel, all of one length. A lost sample is NaN. */
export type SampleBlock = Float32Array[];

export interface Montage {
  channels: string[];
  sampleRateHz: number;
}

/** A stretch of a recording on its sample clock. */
export interface Span {
  startSample: number;
  sampleCount: number;
}

export function endOf(span: Span): number {
  return span.startSample + span.sampleCount;
}

export function emptyBlock(channelCount: number, sampleCount: number): SampleBlock {
  return Array.from({ length: channelCount }, () => new Float32Array(sampleCount).fill(NaN));
}

export function sliceBlock(block: SampleBlock, from: number, to?: number): SampleBlock {
  return block.map((channel) => channel.subarray(from, to));
}

export function joinBlocks(blocks: readonly SampleBlock[]): SampleBlock {
  const sampleCount = blocks.reduce((total, block) => total + block[0].length, 0);
  const joined = emptyBlock(blocks[0].length, sampleCount);
  let offset = 0;
  for (const block of blocks) {
    block.forEach((channel, index) => joined[index].set(channel, offset));
    offset += block[0].length;
  }
  return joined;
}

/** The parts of `span` that no gap touches. A gap of no length still divides it. */
export function continuousParts(span: Span, gaps: readonly Span[]): Span[] {
  const parts: Span[] = [];
  let startSample = span.startSample;
  for (const gap of gaps.toSorted((a, b) => a.startSample - b.startSample)) {
    if (gap.startSample >= endOf(span)) break;
    if (gap.startSample > startSample)
      parts.push({ startSample, sampleCount: gap.startSample - startSample });
    startSample = Math.max(startSample, endOf(gap));
  }
  if (startSample < endOf(span)) parts.push({ startSample, sampleCount: endOf(span) - startSample });
  return parts;
}

/** The stretches that `spans` cover, in order. Those that touch are one. */
export function joinedSpans(spans: readonly Span[]): Span[] {
  const joined: Span[] = [];
  for (const { startSample, sampleCount } of spans.toSorted((a, b) => a.startSample - b.startSample)) {
    const last = joined.at(-1);
    if (last && startSample <= endOf(last))
      last.sampleCount = Math.max(last.sampleCount, startSample + sampleCount - last.startSample);
    else if (sampleCount > 0) joined.push({ startSample, sampleCount });
  }
  return joined;
}
