import { parse } from 'node:path';
import { UserError } from '../../../src-shared/errors.ts';
import { clause, countOf, distinct, say, type Words } from '../../../src-shared/messages/message.ts';
import { pathParts } from '../archive.ts';
import type { ByteSource } from '../byte-source.ts';
import { describeChannels, withElectrodes } from '../channels.ts';
import { MEGABYTE } from '../files.ts';
import type { Entry, Format, OpenContext } from '../format.ts';
import { matrixReader } from '../matrix.ts';
import type { RecordingFile } from '../recording-file.ts';
import { readHeader, type VisionHeader } from './header.ts';
import { readMarkers } from './markers.ts';
import { kindOfFile } from './sections.ts';
import { numbersInText } from './text-samples.ts';

const MAX_TEXT_BYTES = 16 * MEGABYTE;

/** People rename the three files and leave the old names in the header. Of a path, only its last part counts. */
function findPart(
  siblings: readonly Entry[],
  headerName: string,
  stated: string,
  usualExtension: string,
  warnings: Words[],
): Entry | undefined {
  const find = (name: string): Entry | undefined =>
    siblings.find((entry) => entry.name === name) ??
    siblings.find((entry) => pathParts(entry.name)[0] === pathParts(name).at(-1));
  const stem = parse(headerName).name;
  const named = find(stated.split('$b').join(stem));
  const namesake = find(stem + (parse(stated).ext || usualExtension));
  if (named && namesake && named !== namesake)
    throw new UserError(
      say`the header names ${named.name}, but ${namesake.name} is next to it too. Put the three files that belong together in a folder of their own`,
    );
  if (!named && namesake)
    warnings.push(say`The file that the header names is not there, so ${namesake.name} was read instead.`);
  return named ?? namesake;
}

function countSamples(
  header: VisionHeader,
  data: ByteSource,
  channelCount: number,
  warnings: Words[],
): number {
  const dataBytes = data.size - header.offsetBytes - header.trailerBytes;
  const rowBytes = channelCount * header.type.bytes;
  const present = Math.floor(dataBytes / rowBytes);
  if (present <= 0) throw new UserError(say`its data file, ${data.name}, holds no samples`);
  const stated = header.statedSampleCount || present;
  if (header.isVectorised && stated * rowBytes !== dataBytes)
    throw new UserError(
      say`the size of ${data.name} does not fit the header. Its channels are stored one after another, so there is no telling where each begins. Copy it again`,
    );
  if (present < stated)
    warnings.push(
      say`The header states ${countOf(stated, 'sample')}, but ${data.name} holds ${present.toLocaleString('en')}. It was probably not copied whole.`,
    );
  const sampleCount = Math.min(stated, present);
  const unread = dataBytes - sampleCount * rowBytes;
  if (unread > 0) warnings.push(say`Left out ${countOf(unread, 'byte')} after the last sample.`);
  return sampleCount;
}

/** V-Amp's own files (.ahdr) store one more channel, last, than they list. */
function storedChannelCount(header: VisionHeader, headerName: string, data: ByteSource): number {
  const { channels, statedSampleCount, type, offsetBytes, trailerBytes, text } = header;
  const fitsOneMore =
    statedSampleCount * (channels.length + 1) * type.bytes === data.size - offsetBytes - trailerBytes;
  const hasOneMore = !text && (statedSampleCount > 0 ? fitsOneMore : /\.ahdr$/i.test(headerName));
  return channels.length + Number(hasOneMore);
}

async function openBrainVision(source: ByteSource, context: OpenContext): Promise<RecordingFile> {
  if (source.size > MAX_TEXT_BYTES)
    throw new UserError(say`the header is larger than the limit of ${MAX_TEXT_BYTES / MEGABYTE} MB`);
  const warnings: Words[] = [];
  const header = readHeader(source.read(0, source.size), warnings);
  const { sampleRateHz } = header;
  const { channels, factors, eegUnit } = describeChannels(
    withElectrodes(header.channels),
    undefined,
    warnings,
  );

  const siblings = context.siblings();
  const dataEntry = findPart(siblings, source.name, header.dataFile, '.eeg', warnings);
  if (!dataEntry)
    throw new UserError(
      say`its data file, ${header.dataFile.split(/[/\\]/).at(-1) || say`ending in .eeg`}, is not next to it. Keep the .vhdr, .vmrk and .eeg files in one folder`,
    );
  const markerEntry = findPart(
    siblings,
    source.name,
    header.markerFile,
    /\.ahdr$/i.test(source.name) ? '.amrk' : '.vmrk',
    warnings,
  );
  const markerBytes = (await markerEntry?.read(MAX_TEXT_BYTES)) ?? new Uint8Array();
  if ((markerEntry || header.markerFile) && kindOfFile(markerBytes) !== 'marker')
    warnings.push(
      say`Its marker file is ${markerEntry ? clause`damaged` : clause`not next to it`}, so markers and pauses may be missing.`,
    );

  await context.tick(0);
  let data = await dataEntry.open(context);
  try {
    if (kindOfFile(data.read(0, 400)))
      throw new UserError(say`its data file, ${data.name}, holds text instead of samples`);
    if (header.text) {
      const written = data;
      data = await numbersInText(written, header, context);
      written.close();
    }
    const channelCount = storedChannelCount(header, source.name, data);
    if (channelCount > channels.length)
      warnings.push(say`Left out the last channel of the data file, which the header does not list.`);
    const sampleCount = countSamples(header, data, channelCount, warnings);
    const gains = header.channels.map(({ resolution }, at) => resolution * factors[at]);
    return {
      name: source.name,
      format: 'BrainVision',
      channels: channels.map((channel) => ({ ...channel, sampleRateHz, sampleCount })),
      eegUnit,
      ...readMarkers(markerBytes, sampleRateHz, sampleCount, warnings),
      warnings: distinct(warnings),
      read: matrixReader({ ...header, source: data, channelCount, sampleCount }, gains),
      close: () => data.close(),
    };
  } catch (error) {
    data.close();
    throw error;
  }
}

export const brainVision: Format = {
  name: 'BrainVision',
  extensions: ['.vhdr', '.ahdr'],
  recognises: (head) => kindOfFile(head) === 'header',
  isCompanion: (head) => kindOfFile(head) === 'marker',
  open: openBrainVision,
};
