import { endOf, type Span } from '../../src-shared/signal/signal.ts';

/** How many values, over all channels, a writer holds at a time. */
export const VALUES_PER_PIECE = 2 ** 18;

export function* piecesOf(span: Span, pieceCount: number): Generator<Span> {
  for (let startSample = span.startSample; startSample < endOf(span); startSample += pieceCount)
    yield { startSample, sampleCount: Math.min(pieceCount, endOf(span) - startSample) };
}
