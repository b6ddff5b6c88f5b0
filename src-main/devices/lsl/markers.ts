// Markers to and from other programs. Their times are on `hostNowMs`.
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { logError } from '../../log.ts';
import { hostNowMs } from '../host-clock.ts';
import { pollUntil, released } from '../wait.ts';
import type { Inlet } from './inlet.ts';
import { loadLiblsl } from './library.ts';
import { markerReader } from './marker-texts.ts';
import { Resolver, scanStreams } from './resolver.ts';
import { FORMAT, hasKnownFormat, type Stream } from './streams.ts';

/** The same at every start, so that a recording program takes the stream up again. */
const OWN_SOURCE_ID = `stillwave-markers-${hostname()}`;
/** In hundreds of markers. */
const OUTLET_BUFFER = 10;
/** liblsl drops what is unsent or unread when an outlet closes. */
const LINGER_MS = 300;

const PULL_EVERY_MS = 10;
const LOOK_EVERY_MS = 200;
const CLOCK_MS = 2000;
const MAX_CHANNELS = 32;
const MAX_RATE_HZ = 20_000;
const MAX_TEXTS_PER_PULL = 64;
const MAX_NUMBERS_PER_PULL = 1024;
/** A marker may be announced a little early or sent late. Outside this, its stamp is on some other clock. */
const AGE_MS = { least: -1000, most: 30_000 };

export async function openMarkerOutlet(): Promise<{
  push(text: string, atMs: number): void;
  close(): Promise<void>;
}> {
  const lib = await loadLiblsl();
  const info = lib.create_streaminfo('Stillwave', `Markers`, 1, 0, FORMAT.text, OWN_SOURCE_ID);
  const outlet =
    info && (await lib.create_outlet(info, 0, OUTLET_BUFFER).finally(() => lib.destroy_streaminfo(info)));
  if (!outlet)
    throw new UserError(
      say`The LSL marker stream cannot be opened. Check the network, and lsl_api.cfg if you have one.`,
    );

  let pushedMs = -Infinity;
  let closing: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    await sleep(Math.max(0, pushedMs + LINGER_MS - hostNowMs()));
    await released(lib.destroy_outlet(outlet));
  };
  return {
    push(text, atMs) {
      if (closing) return;
      pushedMs = hostNowMs();
      lib.push_sample_strt(outlet, [text], lib.local_clock() + (atMs - pushedMs) / 1000);
    },
    close: () => (closing ??= close()),
  };
}

/** Stillwave's own stream is left out, or each marker would be stored twice. */
function canGiveMarkers(stream: Stream): boolean {
  const { channelCount, rateHz, sourceId } = stream;
  const fits = channelCount >= 1 && channelCount <= MAX_CHANNELS && rateHz >= 0 && rateHz <= MAX_RATE_HZ;
  return fits && hasKnownFormat(stream) && sourceId !== OWN_SOURCE_ID && isMarkerLike(stream);
}

/** A regular stream of numbers must say that it holds markers: each sample of a signal would become one. */
function isMarkerLike({ type, rateHz, format }: Stream): boolean {
  return rateHz === 0 || format === FORMAT.text || /mark|event|trig|stim/i.test(type);
}

export async function scanMarkerStreams(): Promise<string[]> {
  const streams = await scanStreams(await loadLiblsl());
  return [...new Set(streams.filter(canGiveMarkers).map(({ name }) => name))].sort();
}

/** It starts as not connected. `onState` is called on each change, and neither callback after `close`. */
export async function openMarkerInlet(
  streamName: string,
  onMarker: (text: string, atMs: number) => void,
  onState: (isConnected: boolean) => void,
): Promise<{ close(): Promise<void> }> {
  const lib = await loadLiblsl();
  const stop = new AbortController();
  const { signal } = stop;
  const pause = (ms: number): Promise<void> => sleep(ms, undefined, { signal });
  let wasConnected = false;
  const setState = (isConnected: boolean): void => {
    if (isConnected !== wasConnected && !signal.aborted) onState((wasConnected = isConnected));
  };

  const follow = async (inlet: Inlet, candidates: () => Stream[]): Promise<void> => {
    if (!(await inlet.open(signal))) return;
    await pollUntil(() => inlet.measureClock() || inlet.isLost, CLOCK_MS, signal);
    const { stream } = inlet;
    const read = markerReader(stream);
    for (let lookAtMs = 0; !inlet.isLost; await pause(PULL_EVERY_MS)) {
      if (hostNowMs() >= lookAtMs) {
        lookAtMs = hostNowMs() + LOOK_EVERY_MS;
        // A pulled cable closes no connection. It shows only in that the stream stops answering the search.
        const found = candidates();
        const isThere = found.some(({ uid }) => uid === stream.uid);
        if (!isThere && found.length > 0) return;
        setState(isThere);
        inlet.measureClock();
      }
      const samples =
        stream.format === FORMAT.text
          ? inlet.pullTexts(MAX_TEXTS_PER_PULL)
          : inlet.pullNumbers(MAX_NUMBERS_PER_PULL);
      for (const sample of samples) {
        const text = read(sample);
        if (!text || signal.aborted) continue;
        const [nowMs, atMs] = [hostNowMs(), inlet.hostMsOf(sample.stampSec)];
        onMarker(text, nowMs - atMs >= AGE_MS.least && nowMs - atMs <= AGE_MS.most ? atMs : nowMs);
      }
    }
  };

  /** From a fresh search to the loss of what it found, so that a stream that has ended is not tried again. */
  const findAndFollow = async (attempt: number): Promise<void> => {
    const resolver = await Resolver.open(lib);
    let inlet: Inlet | null = null;
    try {
      const candidates = (): Stream[] =>
        resolver.streams().filter((stream) => stream.name === streamName && canGiveMarkers(stream));
      let found: Stream[];
      while ((found = candidates()).length === 0) await pause(LOOK_EVERY_MS);
      // Namesakes take turns, so that one that does not answer cannot hide the other.
      inlet = await resolver.inletFor(found[attempt % found.length]);
      if (inlet) await follow(inlet, candidates);
    } finally {
      await Promise.all([inlet?.close(), resolver.close()]);
      setState(false);
    }
  };

  const running = (async () => {
    for (let attempt = 0; !signal.aborted; attempt++) {
      await findAndFollow(attempt).catch((error: unknown) => {
        if (!signal.aborted && !(error instanceof UserError)) logError(error);
      });
      await pause(LOOK_EVERY_MS).catch(() => undefined);
    }
  })();

  return {
    close() {
      stop.abort();
      return released(running);
    },
  };
}
