import type { SampleBlock } from '../../src-shared/signal/signal.ts';
import { keyOfStream, MAX_HOLE_SEC, type StreamHeader } from '../../src-shared/signal/stream.ts';
import { ClockFit } from '../devices/clock-fit.ts';
import type { SideSink } from '../devices/driver.ts';
import { hostNowMs } from '../devices/host-clock.ts';

export interface Arrival {
  /** The same object for every block of one stream, across reconnections. */
  header: StreamHeader;
  /** In its own count, in which losses take their time. */
  startSample: number;
  block: SampleBlock;
  /** When its first sample was measured, on `hostNowMs`. */
  atMs: number;
  /** It begins with the link's next sample. */
  isInStep: boolean;
}

interface Track {
  header: StreamHeader;
  clock: ClockFit;
  position: number;
  /** No counter spans the break, so only time can measure it. */
  isBroken: boolean;
}

/** An unbroken count for each further stream of one link. */
export class SideStreams {
  readonly #tracks = new Map<string, Track>();
  readonly #deliver: (arrival: Arrival) => void;
  #waiting: { track: Track; block: SampleBlock }[] = [];

  constructor(deliver: (arrival: Arrival) => void) {
    this.#deliver = deliver;
  }

  get headers(): StreamHeader[] {
    return [...this.#tracks.values()].map(({ header }) => header);
  }

  /** A stream that is opened again goes on after a break. */
  open(header: StreamHeader, isInStep: boolean): SideSink {
    const key = `${keyOfStream(header)} ${header.sampleRateHz}`;
    const track = this.#tracks.get(key) ?? {
      header,
      clock: new ClockFit(header.sampleRateHz),
      position: 0,
      isBroken: false,
    };
    this.#tracks.set(key, track);
    track.isBroken = !track.clock.isEmpty;
    return {
      samples: (block, lastSampleMs = hostNowMs()) =>
        isInStep ? void this.#waiting.push({ track, block }) : this.#take(track, block, lastSampleMs),
      lost: (sampleCount) => void (track.position += sampleCount),
    };
  }

  /** The link is about to deliver the sample that lies `sec` into its count, and was measured at `atMs`. */
  keepStep(sec: number, atMs: number): void {
    for (const { track, block } of this.#waiting.splice(0)) {
      const startSample = Math.max(track.position, Math.floor(sec * track.header.sampleRateHz));
      track.position = startSample + block[0].length;
      this.#deliver({ header: track.header, startSample, block, atMs, isInStep: true });
    }
  }

  #take(track: Track, block: SampleBlock, lastSampleMs: number): void {
    const { header, clock } = track;
    if (track.isBroken) {
      // Always a new run, so that no interval is taken across the break.
      const leastCount = Math.ceil(MAX_HOLE_SEC * header.sampleRateHz) + 1;
      track.position = Math.max(
        track.position + leastCount,
        Math.round(clock.sampleAt(lastSampleMs)) - block[0].length,
      );
      track.isBroken = false;
      clock.restart();
    }
    const startSample = track.position;
    clock.add((track.position += block[0].length), lastSampleMs);
    // A clock counts a sample once it has been measured.
    this.#deliver({ header, startSample, block, atMs: clock.msAt(startSample + 1), isInStep: false });
  }
}
