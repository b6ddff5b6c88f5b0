import type { SessionHeader } from './session.ts';

const UNSAFE = /[^\p{L}\p{M}\p{N}_-]+/gu;

/**
 * A name, without an extension, that every system accepts. The session's number keeps apart the codes that are spelled
 * alike here, and makes an ordinary name of one that Windows reserves, such as CON.
 */
export function sessionFileName({ participant, id, dataKind }: SessionHeader): string {
  const code = participant.replace(UNSAFE, '-').replace(/^-+|-+$/g, '') || 'participant';
  return `${code}_session-${id}${dataKind === 'measured' ? '' : `_${dataKind}`}`;
}
