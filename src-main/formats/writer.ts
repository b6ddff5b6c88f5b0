// What every writer is given.
import type { Words } from '../../src-shared/messages/message.ts';
import { endOf, type SampleBlock, type Span } from '../../src-shared/signal/signal.ts';
import type { Period, StreamSignal } from '../../src-shared/signal/stream.ts';
import type { Session } from '../../src-shared/study/session/session.ts';

/** A session as it is to be written: any date shift and removal of free text is already done. */
export interface ExportedSession {
  session: Session;
  /** NaN within gaps. */
  read: (span: Span) => SampleBlock;
  /** In the order of the session's `streams`. */
  readStreams?: (period: Period) => StreamSignal[];
}

export interface Sink {
  write(bytes: Uint8Array | string): void;
}

export interface WriteContext {
  warn(text: Words): void;
  /** Await it every few megabytes, with the share that is done. It throws if the user has cancelled. */
  tick(doneFraction: number): Promise<void>;
}

/** A folder that appears only once everything in it has been written. */
export interface OutputFolder {
  /** `path` is relative, with `/` between folders, which are made as needed. */
  file(path: string, write: (sink: Sink) => void | Promise<void>): Promise<void>;
}

/** How many values, over all channels, a writer holds at a time. */
export const VALUES_PER_PIECE = 2 ** 18;

export function* piecesOf(span: Span, pieceCount: number): Generator<Span> {
  for (let startSample = span.startSample; startSample < endOf(span); startSample += pieceCount)
    yield { startSample, sampleCount: Math.min(pieceCount, endOf(span) - startSample) };
}
