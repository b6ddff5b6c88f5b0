import { hostNowMs } from '../host-clock.ts';
import { pollUntil, released } from '../wait.ts';
import type { ChannelEntry } from './channels.ts';
import type { Handle, Liblsl } from './library.ts';
import type { Stream } from './streams.ts';

export interface Sample<Values> {
  /** On the sender's clock. */
  stampSec: number;
  values: Values;
}

const TIMED_OUT = -1;
const OPEN_MS = 2000;
const CHUNK_SAMPLES = 256;

/** One subscription. Only its freeing runs on another thread, and the handle is given up before that. */
export class Inlet {
  readonly stream: Stream;
  readonly #lib: Liblsl;
  readonly #code = new Int32Array(1);
  readonly #values: Float64Array;
  readonly #stampsSec = new Float64Array(CHUNK_SAMPLES);
  #handle: Handle | null;
  #closing: Promise<void> | undefined;
  #correctionSec: number | null = null;
  #isLost = false;

  constructor(lib: Liblsl, handle: Handle, stream: Stream) {
    this.#lib = lib;
    this.#handle = handle;
    this.stream = stream;
    this.#values = new Float64Array(CHUNK_SAMPLES * stream.channelCount);
  }

  get isLost(): boolean {
    return this.#isLost;
  }

  /** Gives the channels' metadata, or null if the outlet does not answer. Pulling would block before this. */
  async open(signal: AbortSignal): Promise<ChannelEntry[] | null> {
    let entries: ChannelEntry[] | null = null;
    const isOpen = (): boolean => {
      entries ??= this.#entries();
      this.measureClock();
      return (
        this.#call((handle, code) => this.#lib.open_stream(handle, 0, code)) !== null && entries !== null
      );
    };
    const hasAnswered = await pollUntil(() => isOpen() || this.#isLost, OPEN_MS, signal);
    return hasAnswered && !this.#isLost ? entries : null;
  }

  /** Takes up liblsl's latest measure of the sender's clock. False until there is one. */
  measureClock(): boolean {
    this.#correctionSec =
      this.#call((handle, code) => this.#lib.time_correction(handle, 0, code)) ?? this.#correctionSec;
    return this.#correctionSec !== null;
  }

  /** A stamp on `hostNowMs`; NaN while the sender's clock is unknown. */
  hostMsOf(stampSec: number): number {
    return hostNowMs() + 1000 * (stampSec + (this.#correctionSec ?? NaN) - this.#lib.local_clock());
  }

  /** What has come, up to about `limit` samples. liblsl converts every numeric format. */
  pullNumbers(limit: number): Sample<Float64Array>[] {
    const { channelCount } = this.stream;
    const samples: Sample<Float64Array>[] = [];
    while (samples.length < limit) {
      const valueCount = this.#call((handle, code) =>
        this.#lib.pull_chunk_d(
          handle,
          this.#values,
          this.#stampsSec,
          this.#values.length,
          CHUNK_SAMPLES,
          0,
          code,
        ),
      );
      if (!valueCount) break;
      const values = this.#values.slice(0, valueCount);
      for (let at = 0; at < valueCount; at += channelCount)
        samples.push({
          stampSec: this.#stampsSec[at / channelCount],
          values: values.subarray(at, at + channelCount),
        });
    }
    return samples;
  }

  pullTexts(limit: number): Sample<string[]>[] {
    const lib = this.#lib;
    const samples: Sample<string[]>[] = [];
    while (samples.length < limit) {
      const pointers = new Array<Handle | null>(this.stream.channelCount).fill(null);
      const stampSec = this.#call((handle, code) =>
        lib.pull_sample_str(handle, pointers, pointers.length, 0, code),
      );
      if (stampSec === null) break;
      // liblsl allocates the texts even when it has no sample.
      const values = pointers.map((pointer) => (pointer ? lib.textAt(pointer) : ''));
      for (const pointer of pointers) if (pointer) lib.destroy_string(pointer);
      if (stampSec === 0) break;
      samples.push({ stampSec, values });
    }
    return samples;
  }

  close(): Promise<void> {
    const handle = this.#handle;
    this.#handle = null;
    return (this.#closing ??= released(this.#lib.destroy_inlet(handle!)));
  }

  /** Null if the answer is not there yet, or never will be. */
  #call<T>(call: (handle: Handle, code: Int32Array) => T): T | null {
    if (!this.#handle || this.#isLost) return null;
    this.#code.fill(0);
    const result = call(this.#handle, this.#code);
    if (this.#code[0] === 0) return result;
    this.#isLost = this.#code[0] !== TIMED_OUT;
    return null;
  }

  #entries(): ChannelEntry[] | null {
    const lib = this.#lib;
    const info = this.#call((handle, code) => lib.get_fullinfo(handle, 0, code));
    if (!info) return null;
    // liblsl sizes a pull by this second description, and divides by its channel count.
    this.#isLost = lib.get_channel_count(info) !== this.stream.channelCount;
    const entries: ChannelEntry[] = [];
    let element = lib.child(lib.child(lib.get_desc(info), 'channels'), 'channel');
    for (
      ;
      element && entries.length <= this.stream.channelCount;
      element = lib.next_sibling_n(element, 'channel')
    )
      entries.push({
        label: lib.child_value_n(element, 'label') || lib.child_value_n(element, 'name'),
        type: lib.child_value_n(element, 'type'),
        unit: lib.child_value_n(element, 'unit'),
        scale: lib.child_value_n(element, 'scaling_factor'),
      });
    lib.destroy_streaminfo(info);
    return entries;
  }
}
