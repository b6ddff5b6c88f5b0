import { type Biquad, CausalFilter } from '../../../src-shared/signal/biquad.ts';
import { endOf, type SampleBlock, type Span } from '../../../src-shared/signal/signal.ts';
import { filterParts } from '../../plots/display.ts';
import { LiveBuffer } from '../../state/live-buffer.ts';

export interface Filtering {
  raw: LiveBuffer;
  sections: Biquad[];
  gaps: readonly Span[];
  runInSamples: number;
  /** When this changes, what was filtered no longer holds. */
  version: string;
}

/** The newest signal after the display filters, which keep their state so that each sample passes them once. */
export class FilteredTail {
  #held:
    | { version: string; startSample: number; ring: LiveBuffer; filters: CausalFilter[]; capacity: number }
    | undefined;

  /** `span` ends with the newest sample. */
  read(span: Span, { raw, sections, gaps, runInSamples, version }: Filtering): SampleBlock {
    const held = this.#held;
    const newCount = endOf(span) - (held?.ring.endSample ?? Infinity);
    if (
      held?.version === version &&
      newCount >= 0 &&
      span.startSample >= held.startSample &&
      Math.max(newCount, span.sampleCount) <= held.capacity
    ) {
      const fresh = { startSample: held.ring.endSample, sampleCount: newCount };
      const block = raw.read(fresh).map((values, channel) => held.filters[channel].process(values));
      held.ring.add({ startSample: fresh.startSample, block });
      return held.ring.read(span);
    }

    const startSample = Math.max(0, span.startSample - runInSamples);
    const unfiltered = raw.read({ startSample, sampleCount: endOf(span) - startSample });
    // Each unbroken part starts afresh, and the filters of the last go on.
    const filters = unfiltered.map(() => new CausalFilter(sections));
    const block = filterParts(unfiltered, startSample, gaps, (values, channel) =>
      (filters[channel] = new CausalFilter(sections)).process(values),
    );
    const ring = new LiveBuffer(block.length, span.sampleCount);
    ring.add({ startSample, block });
    this.#held = { version, startSample: span.startSample, ring, filters, capacity: span.sampleCount };
    return ring.read(span);
  }
}
