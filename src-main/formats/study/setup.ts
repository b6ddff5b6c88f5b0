// What a file's header has no place for, as JSON in a few annotations at its start.
import { z } from 'zod';
import { streamHeaderSchema, type StreamHeader } from '../../../src-shared/signal/stream.ts';
import { protocolSchema } from '../../../src-shared/study/protocol/protocol-schema.ts';
import {
  FREE_RECORDING,
  labelledRecording,
  stepsOf,
  withOptions,
  type Protocol,
} from '../../../src-shared/study/protocol/protocol.ts';
import { DATA_KINDS, type Session } from '../../../src-shared/study/session/session.ts';

export type Setup = Pick<
  Session,
  'protocol' | 'sampleCount' | 'sampleRateHz' | 'channels' | 'preprocessed' | 'dataKind'
> & { streams?: StreamHeader[] };

const LABELLED_ID = labelledRecording(1).id;

/** These two are as long as their recording, which can be longer than a written protocol may be. */
const sizedSchema = z.strictObject({
  id: z.enum([LABELLED_ID, FREE_RECORDING.id]),
  durationSec: z.number().positive(),
});

const setupSchema = z.object({
  version: z.literal(1),
  dataKind: z.enum(DATA_KINDS),
  preprocessed: z.boolean(),
  sampleCount: z.int().positive(),
  sampleRateHz: z.number().positive(),
  channels: z.array(z.string().min(1).max(200)),
  streams: z.array(streamHeaderSchema).optional(),
  protocol: z.union([protocolSchema, sizedSchema]),
});
type WrittenProtocol = z.infer<typeof setupSchema>['protocol'];

const PART = /^Stillwave setup: (.+) \((\d+)\/(\d+)\)$/;
/** pyedflib reads 512 bytes of a text. A part is at most 480: 120 times one character, or four of ASCII. */
const PART_CONTENT = /(?:[ -~]{1,4}|.){1,120}/gu;

/** JSON on one line, without control characters or `@@`. */
export function quoted(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\p{Cc}\u2028\u2029]|@(?=@)/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Undefined for what is not JSON. */
export function unquoted(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Whole, with its seed, so that another workspace needs no copy of it. */
function written(protocol: Protocol): WrittenProtocol {
  const [first] = stepsOf(protocol);
  const sized = { id: protocol.id, durationSec: 'durationSec' in first ? first.durationSec : undefined };
  return protocolSchema.safeParse(protocol).success
    ? protocol
    : (sizedSchema.safeParse(sized).data ?? protocol);
}

function protocolOf(given: WrittenProtocol): Protocol {
  if ('steps' in given) return given;
  const { id, durationSec } = given;
  return id === LABELLED_ID
    ? labelledRecording(durationSec)
    : withOptions(FREE_RECORDING, { baseline: false, situations: [], durationSec });
}

export function setupTexts({
  dataKind,
  preprocessed,
  sampleCount,
  sampleRateHz,
  channels,
  streams,
  protocol,
}: Setup): string[] {
  const setup = {
    version: 1,
    dataKind,
    preprocessed,
    sampleCount,
    sampleRateHz,
    channels,
    streams: streams?.map((one) => streamHeaderSchema.parse(one)),
  };
  const parts = quoted({ ...setup, protocol: written(protocol) }).match(PART_CONTENT)!;
  return parts.map((part, index) => `Stillwave setup: ${part} (${index + 1}/${parts.length})`);
}

export function isSetupText(text: string): boolean {
  return PART.test(text);
}

export function readSetup(texts: readonly string[]): Setup | null {
  const parts = texts
    .map((text) => PART.exec(text))
    .filter((match) => match !== null)
    .sort((a, b) => Number(a[2]) - Number(b[2]));
  if (parts.some((part, index) => Number(part[2]) !== index + 1 || Number(part[3]) !== parts.length))
    return null;
  const { data } = setupSchema.safeParse(unquoted(parts.map((part) => part[1]).join('')));
  if (!data) return null;
  const protocol = protocolOf(data.protocol);
  const { dataKind, preprocessed, sampleCount, sampleRateHz, channels, streams } = data;
  return {
    protocol,
    dataKind,
    preprocessed,
    sampleCount,
    sampleRateHz,
    channels,
    ...(streams && { streams }),
  };
}
