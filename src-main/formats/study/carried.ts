// Which person and visit an export is of, and how the visit ended.
import { z } from 'zod';
import { nameSchema } from '../../../src-shared/study/plan/plan.ts';
import { identitySchema, type Identity, type Session } from '../../../src-shared/study/session/session.ts';
import { quoted, unquoted } from './setup.ts';

const carriedSchema = z.object({
  identity: identitySchema,
  status: z.enum(['complete', 'stopped']),
  visitName: nameSchema.optional(),
  /** Of the file. One that has been cut since is of the same person, but is another recording. */
  sampleCount: z.int(),
});

export interface Carried {
  identity?: Partial<Identity>;
  status?: 'complete' | 'stopped';
  visitName?: string;
}

const PREFIX = 'Stillwave identity: ';
/** pyedflib reads 512 bytes of a text. */
const MAX_PERSON_COUNT = 4;

/** None for a session that was never stored. */
export function identityTexts({ identity, status, visitName }: Session, sampleCount: number): string[] {
  if (!identity) return [];
  const carried = {
    identity: { ...identity, person: identity.person.slice(0, MAX_PERSON_COUNT) },
    // An imported session cannot be resumed, so an interrupted one is exported as stopped.
    status: status === 'complete' ? status : 'stopped',
    visitName,
    sampleCount,
  };
  return [PREFIX + quoted(carried)];
}

export function isIdentityText(text: string): boolean {
  return text.startsWith(PREFIX);
}

export function readCarried(texts: readonly string[], sampleCount: number): Carried {
  const { data } = carriedSchema.safeParse(unquoted(texts.find(isIdentityText)?.slice(PREFIX.length) ?? ''));
  if (!data) return {};
  const { identity, status, visitName } = data;
  return data.sampleCount === sampleCount
    ? { identity, status, ...(visitName && { visitName }) }
    : { identity: { person: identity.person } };
}
