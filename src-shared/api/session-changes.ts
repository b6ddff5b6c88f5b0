// How a window keeps its sessions up to date: it says which it has, and is sent only those that differ.
import type { Protocol } from '../study/protocol/protocol-schema.ts';
import { protocolFrom } from '../study/protocol/protocol.ts';
import type { Session } from '../study/session/session.ts';

export interface SessionChanges {
  /** Of every session that there is, in order. */
  stamps: [id: number, stamp: string][];
  /** Each protocol once. Both are JSON, which is read several times faster than MessagePack. */
  protocols: string[];
  sessions: string;
}

type Packed = Omit<Session, 'protocol'> & { protocol: number };

export function packSessions(sessions: readonly Session[]): Omit<SessionChanges, 'stamps'> {
  const places = new Map<Protocol, number>();
  const packed = sessions.map((session): Packed => {
    if (!places.has(session.protocol)) places.set(session.protocol, places.size);
    return { ...session, protocol: places.get(session.protocol)! };
  });
  return {
    protocols: [...places.keys()].map((protocol) => JSON.stringify(protocol)),
    sessions: JSON.stringify(packed),
  };
}

/** Sessions that have not changed keep their objects, and if none has, so does the list. */
export function withChanges(before: Session[], { stamps, protocols, sessions }: SessionChanges): Session[] {
  const changed = (JSON.parse(sessions) as Packed[]).map((one) => ({
    ...one,
    protocol: protocolFrom(protocols[one.protocol]),
  }));
  if (changed.length === 0 && stamps.length === before.length) return before;
  const byId = new Map([...before, ...changed].map((session) => [session.id, session]));
  return stamps.map(([id]) => byId.get(id)!);
}
