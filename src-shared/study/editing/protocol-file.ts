// The one file in which a protocol, with its questionnaires, goes from lab to lab.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { joined, say, styled } from '../../messages/message.ts';
import { rule, ruleBehind } from '../../messages/schema.ts';
import { protocolSchema, type Protocol } from '../protocol/protocol-schema.ts';

export const MAX_PROTOCOL_BYTES = 2 * 2 ** 20;

const FORMAT = 'stillwave-protocol';
const FORMAT_VERSION = 1;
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
};

export function protocolFileText(protocol: Protocol): string {
  return `${JSON.stringify({ format: FORMAT, formatVersion: FORMAT_VERSION, protocol }, null, 2)}\n`;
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
  if (formatVersion !== FORMAT_VERSION)
    throw new UserError(say`its "formatVersion" must be ${FORMAT_VERSION}.`);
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
