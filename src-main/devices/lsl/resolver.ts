import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { clamp } from '../../../src-shared/numbers.ts';
import { pollUntil, released } from '../wait.ts';
import { Inlet } from './inlet.ts';
import type { Handle, Liblsl } from './library.ts';
import type { Stream } from './streams.ts';

/** liblsl asks its known peers only half a second after it asks the network. */
export const SCAN_MS = 1000;
const FORGET_AFTER_SEC = 5;
const MAX_STREAMS = 256;
/** What an inlet keeps while nobody reads it. */
const BUFFER_VALUES = 2 ** 24;

/** Keeps asking the network for streams, on a thread of liblsl's. */
export class Resolver {
  readonly #lib: Liblsl;
  #handle: Handle | null;

  private constructor(lib: Liblsl, handle: Handle) {
    this.#lib = lib;
    this.#handle = handle;
  }

  static async open(lib: Liblsl): Promise<Resolver> {
    const handle = await lib.create_continuous_resolver(FORGET_AFTER_SEC);
    if (!handle)
      throw new UserError(
        say`LSL cannot search for streams. Check the network, and lsl_api.cfg if you have one.`,
      );
    return new Resolver(lib, handle);
  }

  /** Those that have answered lately. */
  streams(): Stream[] {
    const lib = this.#lib;
    const infos = this.#infos();
    const streams = infos.map((info) => ({
      uid: lib.get_uid(info),
      name: lib.get_name(info),
      type: lib.get_type(info),
      host: lib.get_hostname(info),
      sourceId: lib.get_source_id(info),
      channelCount: lib.get_channel_count(info),
      rateHz: lib.get_nominal_srate(info),
      format: lib.get_channel_format(info),
    }));
    for (const info of infos) lib.destroy_streaminfo(info);
    return streams;
  }

  /** Null if the stream has gone. liblsl allocates by the stream's size, so check that first. */
  async inletFor(stream: Stream): Promise<Inlet | null> {
    const lib = this.#lib;
    const infos = this.#infos();
    try {
      const info = infos.find((other) => lib.get_uid(other) === stream.uid);
      const bufferSec = clamp(Math.round(BUFFER_VALUES / (stream.rateHz * stream.channelCount)), 10, 360);
      // Without liblsl's own recovery, which would hide a loss and may pick another stream.
      const handle = info && (await lib.create_inlet(info, bufferSec, 0, 0));
      return handle ? new Inlet(lib, handle, stream) : null;
    } finally {
      for (const info of infos) lib.destroy_streaminfo(info);
    }
  }

  async close(): Promise<void> {
    const handle = this.#handle;
    this.#handle = null;
    if (handle) await released(this.#lib.destroy_continuous_resolver(handle));
  }

  #infos(): Handle[] {
    if (!this.#handle) return [];
    const infos = new Array<Handle | null>(MAX_STREAMS).fill(null);
    const count = this.#lib.resolver_results(this.#handle, infos, MAX_STREAMS);
    return infos.slice(0, Math.max(0, count)) as Handle[];
  }
}

export async function scanStreams(lib: Liblsl, signal?: AbortSignal): Promise<Stream[]> {
  const resolver = await Resolver.open(lib);
  try {
    await pollUntil(() => signal?.aborted === true, SCAN_MS);
    return resolver.streams();
  } finally {
    await resolver.close();
  }
}
