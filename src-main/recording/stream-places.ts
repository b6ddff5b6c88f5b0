import {
  MAX_HOLE_SEC,
  keyOfStream,
  type SessionStream,
  type StreamHeader,
} from '../../src-shared/signal/stream.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import type { StreamPiece } from '../store/streams.ts';
import type { Arrival } from './side-streams.ts';

interface Place {
  stream: number;
  /** Of the link that feeds it now. */
  header?: StreamHeader;
  /** From that link's count to the stored one. */
  shift: number;
  endSample: number;
  /** Where `endSample` would lie on the session's clock. */
  endAnchor: number;
}

/** Gives what arrives its stream and its place in a session. A stream goes on after a crash or a change of sensor. */
export class StreamPlaces {
  readonly #places = new Map<string, Place>();
  readonly #sessionRateHz: number;
  readonly #onNew: (stream: SessionStream) => void;

  constructor({ streams = [], sampleRateHz }: Session, onNew: (stream: SessionStream) => void) {
    this.#sessionRateHz = sampleRateHz;
    this.#onNew = onNew;
    for (const one of streams)
      this.#places.set(this.#keyOf(one), {
        stream: one.stream,
        shift: 0,
        endSample: one.sampleCount ?? 0,
        endAnchor: 0,
      });
  }

  /** Without `anchorSample` it follows the stream's last piece by its count, or else begins at `nowSample`. */
  pieceOf(
    { header, startSample, block }: Arrival,
    anchorSample: number | null,
    nowSample: number,
  ): StreamPiece {
    const key = this.#keyOf(header);
    if (!this.#places.has(key)) {
      const stream = this.#places.size + 1;
      this.#places.set(key, { stream, shift: 0, endSample: 0, endAnchor: 0 });
      this.#onNew({ ...header, stream });
    }
    const place = this.#places.get(key)!;
    const ratio = this.#sessionRateHz / header.sampleRateHz;
    if (place.header !== header) {
      const breakCount = place.endSample > 0 ? Math.ceil(2 * MAX_HOLE_SEC * header.sampleRateHz) : 0;
      place.endSample += breakCount;
      Object.assign(place, { header, shift: place.endSample - startSample, endAnchor: nowSample });
    }
    const first = startSample + place.shift;
    const anchor = anchorSample ?? place.endAnchor + (first - place.endSample) * ratio;
    place.endSample = first + block[0].length;
    place.endAnchor = anchor + block[0].length * ratio;
    return { stream: place.stream, startSample: first, anchorSample: anchor, block };
  }

  #keyOf(header: StreamHeader): string {
    return `${keyOfStream(header)} ${header.sampleRateHz} ${header.source}`;
  }
}
