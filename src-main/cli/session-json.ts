import type { ReviewState } from '../../src-shared/study/session/reviewing.ts';
import { durationSecOf, type Session } from '../../src-shared/study/session/session.ts';

interface SessionSummary extends Pick<
  Session,
  'id' | 'participant' | 'status' | 'dataKind' | 'source' | 'startedAt'
> {
  visit?: string;
  protocol: string;
  durationSec: number;
  simulated: boolean;
  reviewState: ReviewState;
  badChannels: string[];
  preprocessed: boolean;
}

/** A session as `sessions` lists it and `show` begins it. */
export function sessionSummary(session: Session): SessionSummary {
  const { id, participant, protocol, status, dataKind, source, startedAt } = session;
  return {
    id,
    participant,
    visit: session.visitName,
    protocol: protocol.id,
    status,
    durationSec: durationSecOf(session),
    dataKind,
    simulated: dataKind === 'simulated',
    source,
    startedAt,
    reviewState: session.review.state,
    badChannels: session.review.badChannels,
    preprocessed: session.preprocessed,
  };
}
