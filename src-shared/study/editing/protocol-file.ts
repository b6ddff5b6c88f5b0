// The one file in which a protocol, with its questionnaires, goes from lab to lab.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { joined, say, styled } from '../../messages/message.ts';
import { rule, ruleBehind } from '../../messages/schema.ts';
import { validate } from '../../validate.ts';
import { packedSchema, type Packed } from '../protocol/media.ts';
import { protocolSchema, type Protocol } from '../protocol/protocol-schema.ts';
import { stepsOf } from '../protocol/protocol.ts';
import { roleOf } from '../questionnaires/built-in.ts';
import type { Questionnaire } from '../questionnaires/questionnaire.ts';

/** With room for `MAX_PACKED_BYTES` in base 64. */
export const MAX_PROTOCOL_BYTES = 100 * 2 ** 20;

const FORMAT = 'stillwave-protocol';
/** 2 added kinds of answer, wider scales, more built-in questionnaires, exposures, breathing and media. */
const FORMAT_VERSION = 2;
const MAX_SHOWN_FAULTS = 3;
const MAX_MESSAGE_LENGTH = 200;

const MEMBERS: Partial<Record<PropertyKey, string>> = {
  steps: 'step',
  situations: 'situation',
  questionnaires: 'questionnaire',
  items: 'item',
  cutoffs: 'cut-off',
  anchors: 'anchor',
  ends: 'end',
  options: 'option',
};

/** The oldest that can hold it, so that a site which has not updated can still run it. */
function versionFor(protocol: Protocol): number {
  const { questionnaires = [] } = protocol;
  const isNew = ({ min, max, items }: Questionnaire): boolean =>
    min < 0 || max > 9 || items.some((one) => one.answer ?? one.showIf ?? one.optional !== undefined);
  const usesNew = stepsOf(protocol).some(
    (step) =>
      step.kind === 'questionnaire' && !roleOf(step.questionnaire) && !questionnaires.includes(step.scale),
  );
  const hasNewStep = stepsOf(protocol).some((step) =>
    ['exposure', 'pacer', 'media', 'showsLastVisit', 'isHomework'].some((key) => key in step),
  );
  return usesNew || hasNewStep || protocol.situations.some(({ media }) => media) || questionnaires.some(isNew)
    ? FORMAT_VERSION
    : 1;
}

export function protocolFileText(protocol: Protocol, media?: Packed): string {
  return `${JSON.stringify({ format: FORMAT, formatVersion: versionFor(protocol), protocol, media }, null, 2)}\n`;
}

/** What a protocol file or a plan file carries. */
export function packedIn(json: unknown): Packed {
  return validate(z.looseObject({ media: packedSchema.default({}) }), json).media;
}

/** As people count, from 1: `step 3, "durationSec"`. */
function placeOf(path: readonly PropertyKey[]): string {
  const parts = path.flatMap((key, index) => {
    if (typeof key === 'number') return `${MEMBERS[path[index - 1]]} ${key + 1}`;
    return typeof path[index + 1] === 'number' ? [] : `"${String(key)}"`;
  });
  return parts.join(', ') || '"protocol"';
}

/** Its refusals are worded to follow a file's name. */
export function parseProtocolFile(json: unknown): Protocol {
  const head = z.looseObject({ format: z.literal(FORMAT) }).safeParse(json);
  if (!head.success) throw new UserError(say`it is not a Stillwave protocol, whose "format" is "${FORMAT}".`);
  const { formatVersion, protocol } = head.data;
  if (typeof formatVersion === 'number' && formatVersion > FORMAT_VERSION)
    throw new UserError(say`it is from a newer Stillwave. Update Stillwave to open it.`);
  if (formatVersion !== 1 && formatVersion !== FORMAT_VERSION)
    throw new UserError(say`its "formatVersion" must be 1 or ${FORMAT_VERSION}.`);
  const parsed = protocolSchema.safeParse(protocol, {
    error: ({ input }) => (input === undefined ? rule`This is missing.` : undefined),
  });
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues
    .slice(0, MAX_SHOWN_FAULTS)
    .map(
      (issue) =>
        say`At ${placeOf(issue.path)}: ${styled('sentence', ruleBehind(issue) ?? issue.message.slice(0, MAX_MESSAGE_LENGTH))}`,
    );
  throw new UserError(say`the protocol cannot be used. ${joined(faults)}`);
}
