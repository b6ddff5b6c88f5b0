// What a file's header has no place for, as JSON in a few annotations at its start.
import { z } from 'zod';
import {
  labelledRecording,
  type Protocol,
  PROTOCOLS,
  stepsOf,
  withOptions,
} from '../../src-shared/study/protocol.ts';
import { situationSchema } from '../../src-shared/study/protocol-schema.ts';
import { DATA_KINDS, type Session } from '../../src-shared/study/session.ts';

export type Setup = Pick<
  Session,
  'protocol' | 'sampleCount' | 'sampleRateHz' | 'channels' | 'preprocessed' | 'dataKind'
>;

const setupSchema = z.object({
  version: z.literal(1),
  dataKind: z.enum(DATA_KINDS),
  preprocessed: z.boolean(),
  sampleCount: z.int().positive(),
  sampleRateHz: z.number().positive(),
  channels: z.array(z.string().min(1).max(200)).min(1),
  protocol: z.object({
    id: z.string(),
    baseline: z.boolean(),
    durationSec: z.number().positive().optional(),
    situations: z.array(situationSchema).max(100),
  }),
});
type ProtocolChoice = z.infer<typeof setupSchema>['protocol'];

const LABELLED_ID = labelledRecording(1).id;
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

function choiceOf(protocol: Protocol): ProtocolChoice {
  const steps = stepsOf(protocol);
  const sized = steps.find((step) => step.kind === 'free' || protocol.id === LABELLED_ID);
  return {
    id: protocol.id,
    baseline: steps.some((step) => step.kind === 'timed' && step.name === 'baseline'),
    durationSec: sized && 'durationSec' in sized ? sized.durationSec : undefined,
    situations: protocol.situations,
  };
}

function protocolOf(choice: ProtocolChoice): Protocol | undefined {
  if (choice.id === LABELLED_ID && choice.durationSec) return labelledRecording(choice.durationSec);
  const known = PROTOCOLS.find(({ id }) => id === choice.id);
  return known && withOptions(known, choice);
}

export function setupTexts({
  dataKind,
  preprocessed,
  sampleCount,
  sampleRateHz,
  channels,
  protocol,
}: Setup): string[] {
  const setup = { version: 1, dataKind, preprocessed, sampleCount, sampleRateHz, channels };
  const parts = quoted({ ...setup, protocol: choiceOf(protocol) }).match(PART_CONTENT)!;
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
  const protocol = data && protocolOf(data.protocol);
  if (!protocol) return null;
  const { dataKind, preprocessed, sampleCount, sampleRateHz, channels } = data;
  return { protocol, dataKind, preprocessed, sampleCount, sampleRateHz, channels };
}
