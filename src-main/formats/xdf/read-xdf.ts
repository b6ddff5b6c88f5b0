import { UserError } from '../../../src-shared/errors.ts';
import { countOf, say, type Words } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import type { LazyStream } from '../../../src-shared/signal/stream.ts';
import type { ByteSource } from '../byte-source.ts';
import { describeChannels, finiteOrMissing, withElectrodes, type StatedChannel } from '../channels.ts';
import { AnnotationList, isTriggerLabel, sampleClock, TriggerFinder } from '../events.ts';
import type { Format, OpenContext } from '../format.ts';
import { viewOf } from '../number-types.ts';
import type { RecordingFile } from '../recording-file.ts';
import { Spool } from '../spool.ts';
import { MAGIC, TAGS, visitChunks } from './chunks.ts';
import { StreamClock } from './clock.ts';
import { heldIn, placedStreams } from './side-streams.ts';
import { channelsOf, markerText, walkSamples, type Stream } from './streams.ts';
import { findStretches, placer } from './stretches.ts';
import { chooseStreams, isEeg, survey } from './survey.ts';

function statedChannels(stream: Stream): StatedChannel[] {
  const channels = channelsOf(stream);
  const holdsEeg = isEeg(stream);
  return withElectrodes(channels).map((channel, index) => ({
    ...channel,
    isElectrode:
      holdsEeg &&
      channel.isElectrode &&
      !/^(E[OCKM]G|[HV]EOG|AUX|misc|stim|trigger)/i.test(channels[index].type),
  }));
}

async function openXdf(source: ByteSource, context: OpenContext): Promise<RecordingFile> {
  const part = (from: number, to: number) => (done: number) => context.tick(from + (to - from) * done);
  const warnings: Words[] = [];
  const { startedAt, streams, damaged } = await survey(source, part(0, 0.2), warnings);
  const { main, markers, sides } = chooseStreams(streams.values(), warnings);
  const { channelCount, sampleCount } = main;
  const sampleRateHz = main.nominalRateHz || context.options.sampleRateHz;
  if (!sampleRateHz)
    throw new UserError(say`the stream "${main.name}" states no sample rate. Give the rate to read it`);
  const stated = statedChannels(main);
  const { channels, factors, eegUnit } = describeChannels(stated, context.options.unit, warnings);
  const triggers = stated.flatMap(({ label }, index) =>
    isTriggerLabel(label) ? { index, finder: new TriggerFinder(label) } : [],
  );
  const clocks = new Map(
    [main, ...markers, ...sides].map((stream) => [
      stream,
      new StreamClock(stream.offsets, stream === main ? sampleRateHz : stream.nominalRateHz),
    ]),
  );
  for (const [{ name }, { resetCount }] of clocks)
    if (resetCount > 0)
      warnings.push(
        say`The clock of "${name}" was reset ${countOf(resetCount, 'time')}. Each part was aligned on its own.`,
      );

  // The column after the channels holds each sample's time.
  const spool = new Spool(context.scratchFolder, channelCount + 1);
  const row = new Float64Array(channelCount + 1);
  const sideSpools = new Map(
    sides.map((stream) => [stream, new Spool(context.scratchFolder, stream.channelCount + 1)]),
  );
  const close = (): void => [spool, ...sideSpools.values()].forEach((one) => one.close());
  const type = main.numberType!;
  const annotations = new AnnotationList();
  // Markers wait on the recorder's clock until the samples' own is known.
  const waiting = new Map(markers.map((stream) => [stream, [] as { onsetSec: number }[]]));
  const readSamples = (stream: Stream, clock: StreamClock, bytes: Buffer): void => {
    const view = viewOf(bytes);
    walkSamples(bytes, stream, (stampSec, at) => {
      const sec = clock.next(stampSec);
      if (sideSpools.has(stream)) {
        const { get, bytes: size } = stream.numberType!;
        return sideSpools
          .get(stream)!
          .add([
            ...range(stream.channelCount).map((i) => finiteOrMissing(get(view, at + i * size, true))),
            sec,
          ]);
      }
      if (stream !== main) {
        const text = markerText(bytes, view, at, stream);
        if (text !== '') waiting.get(stream)!.push(annotations.add(sec, 0, text));
        return;
      }
      for (let i = 0; i < channelCount; i++)
        row[i] = finiteOrMissing(type.get(view, at + i * type.bytes, true) * factors[i]);
      row[channelCount] = sec;
      spool.add(row);
      for (const { index, finder } of triggers) finder.add(row[index]);
    });
  };

  try {
    let number = 0;
    const visit = (tag: number, content: Buffer): boolean => {
      if (damaged.has(number++)) return false;
      const stream = tag === TAGS.samples && streams.get(content.readUInt32LE(0));
      if (stream && clocks.has(stream)) readSamples(stream, clocks.get(stream)!, content.subarray(4));
      return true;
    };
    await visitChunks(source, visit, part(0.2, 0.95));
    const read = (first: number, end: number): Float64Array =>
      spool.read([channelCount], { startSample: first, sampleCount: end - first })[0];
    const { stretches, gaps } = await findStretches(
      { count: sampleCount, sampleRateHz, read },
      part(0.95, 1),
      warnings,
    );

    for (const [{ name }, own] of waiting) {
      const place = placer(stretches, sampleRateHz);
      let nearestSec = Infinity;
      for (const marker of own) {
        const { onsetSec, outsideSec } = place(marker.onsetSec);
        marker.onsetSec = onsetSec;
        nearestSec = Math.min(nearestSec, outsideSec);
      }
      if (own.length > 0 && nearestSec > 1 / sampleRateHz)
        warnings.push(
          say`The markers of "${name}" do not overlap the samples: the nearest is ${nearestSec.toLocaleString('en', { maximumSignificantDigits: 3 })} s away. The two streams may have used different clocks.`,
        );
    }
    for (const { finder } of triggers)
      finder.annotate(annotations, sampleClock(gaps, sampleRateHz), warnings);
    const placed: LazyStream[] = [];
    for (const [stream, own] of sideSpools)
      placed.push(...(await placedStreams(stream, own, stretches, sampleRateHz, () => context.tick(1))));
    const kinds = heldIn(main);
    return {
      name: source.name,
      streams: placed,
      format: 'XDF',
      startedAt,
      channels: channels.map((channel, at) => ({
        ...channel,
        sampleRateHz,
        sampleCount,
        ...(channel.kind === 'other' && kinds[at] && { holds: kinds[at] }),
      })),
      eegUnit,
      annotations: annotations.inOrder(),
      gaps,
      warnings,
      read: (indices, span) => spool.read(indices, span),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}

export const xdf: Format = {
  name: 'XDF',
  extensions: ['.xdf'],
  recognises: (head) => head.toString('latin1', 0, MAGIC.length) === MAGIC,
  open: openXdf,
};
