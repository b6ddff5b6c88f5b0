import { parse } from 'node:path';
import { UserError } from '../../../src-shared/errors.ts';
import type { Span } from '../../../src-shared/signal/signal.ts';
import { countOf } from '../../../src-shared/text.ts';
import { type Entry, pathParts } from '../archive.ts';
import type { ByteSource } from '../byte-source.ts';
import { describeChannels, finiteOrMissing, withElectrodes } from '../channels.ts';
import { MEGABYTE } from '../files.ts';
import type { Format, OpenContext } from '../format.ts';
import { viewOf } from '../number-types.ts';
import type { RecordingFile } from '../recording-file.ts';
import { readHeader, type VisionHeader } from './header.ts';
import { readMarkers } from './markers.ts';
import { kindOfFile } from './sections.ts';

const MAX_TEXT_BYTES = 16 * MEGABYTE;
const BYTES_PER_READ = 4 * MEGABYTE;

/** People rename the three files and leave the old names in the header. Of a path, only its last part counts. */
function findPart(
  siblings: readonly Entry[],
  headerName: string,
  stated: string,
  usualExtension: string,
  warnings: string[],
): Entry | undefined {
  const find = (name: string): Entry | undefined =>
    siblings.find((entry) => entry.name === name) ??
    siblings.find((entry) => pathParts(entry.name)[0] === pathParts(name).at(-1));
  const stem = parse(headerName).name;
  const named = find(stated.split('$b').join(stem));
  const namesake = find(stem + (parse(stated).ext || usualExtension));
  if (named && namesake && named !== namesake)
    throw new UserError(
      `the header names ${named.name}, but ${namesake.name} is next to it too. Put the three files that belong together in a folder of their own`,
    );
  if (!named && namesake)
    warnings.push(`The file that the header names is not there, so ${namesake.name} was read instead.`);
  return named ?? namesake;
}

function countSamples(header: VisionHeader, data: ByteSource, warnings: string[]): number {
  const dataBytes = data.size - header.offsetBytes - header.trailerBytes;
  const rowBytes = header.channels.length * header.type.bytes;
  const present = Math.floor(dataBytes / rowBytes);
  if (present <= 0) throw new UserError(`its data file, ${data.name}, holds no samples`);
  const stated = header.statedSampleCount || present;
  if (header.isVectorised && stated * rowBytes !== dataBytes)
    throw new UserError(
      `the size of ${data.name} does not fit the header. Its channels are stored one after another, so there is no telling where each begins. Copy it again`,
    );
  if (present < stated)
    warnings.push(
      `The header states ${countOf(stated, 'sample')}, but ${data.name} holds ${present.toLocaleString('en')}. It was probably not copied whole.`,
    );
  const sampleCount = Math.min(stated, present);
  const unread = dataBytes - sampleCount * rowBytes;
  if (unread > 0) warnings.push(`Left out ${countOf(unread, 'byte')} after the last sample.`);
  return sampleCount;
}

function sampleReader(
  data: ByteSource,
  header: VisionHeader,
  storedCount: number,
  factors: number[],
): RecordingFile['read'] {
  const { type, isLittleEndian, isVectorised, channels, offsetBytes } = header;
  const stride = type.bytes * (isVectorised ? 1 : channels.length);
  const perRead = Math.ceil(BYTES_PER_READ / stride);
  const rowsAt = (first: number, count: number): DataView =>
    viewOf(data.read(offsetBytes + first * stride, count * stride));
  return (indices, { startSample, sampleCount }: Span) => {
    const result = indices.map(() => new Float64Array(sampleCount));
    for (let done = 0; done < sampleCount; done += perRead) {
      const count = Math.min(perRead, sampleCount - done);
      const shared = isVectorised ? null : rowsAt(startSample + done, count);
      indices.forEach((index, position) => {
        const view = shared ?? rowsAt(index * storedCount + startSample + done, count);
        const gain = channels[index].resolution * factors[index];
        const values = result[position];
        for (let i = 0, at = shared ? index * type.bytes : 0; i < count; i++, at += stride)
          values[done + i] = finiteOrMissing(type.get(view, at, isLittleEndian) * gain);
      });
    }
    return result;
  };
}

async function openBrainVision(source: ByteSource, context: OpenContext): Promise<RecordingFile> {
  if (source.size > MAX_TEXT_BYTES)
    throw new UserError(`the header is larger than the limit of ${MAX_TEXT_BYTES / MEGABYTE} MB`);
  const warnings: string[] = [];
  const header = readHeader(source.read(0, source.size), warnings);
  const { sampleRateHz } = header;
  const { channels, factors } = describeChannels(withElectrodes(header.channels), undefined, warnings);

  const siblings = context.siblings();
  const dataEntry = findPart(siblings, source.name, header.dataFile, '.eeg', warnings);
  if (!dataEntry)
    throw new UserError(
      `its data file, ${header.dataFile.split(/[/\\]/).at(-1) || 'ending in .eeg'}, is not next to it. Keep the .vhdr, .vmrk and .eeg files in one folder`,
    );
  const markerEntry = findPart(siblings, source.name, header.markerFile, '.vmrk', warnings);
  const markerBytes = (await markerEntry?.read(MAX_TEXT_BYTES)) ?? new Uint8Array();
  if ((markerEntry || header.markerFile) && kindOfFile(markerBytes) !== 'marker')
    warnings.push(
      `Its marker file is ${markerEntry ? 'damaged' : 'not next to it'}, so markers and pauses may be missing.`,
    );

  await context.tick(0);
  const data = await dataEntry.open(context);
  try {
    if (kindOfFile(data.read(0, 400)))
      throw new UserError(`its data file, ${data.name}, holds text instead of samples`);
    const sampleCount = countSamples(header, data, warnings);
    return {
      name: source.name,
      format: 'BrainVision',
      channels: channels.map((channel) => ({ ...channel, sampleRateHz, sampleCount })),
      ...readMarkers(markerBytes, sampleRateHz, sampleCount, warnings),
      warnings: [...new Set(warnings)],
      read: sampleReader(data, header, sampleCount, factors),
      close: () => data.close(),
    };
  } catch (error) {
    data.close();
    throw error;
  }
}

export const brainVision: Format = {
  name: 'BrainVision',
  extensions: ['.vhdr'],
  recognises: (head) => kindOfFile(head) === 'header',
  isCompanion: (head) => kindOfFile(head) === 'marker',
  open: openBrainVision,
};
