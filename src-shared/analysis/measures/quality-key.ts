import { badSpansOf, type Session } from '../../study/session/session.ts';

/** Everything that a session's quality depends on. The identity stands for the samples, which never change. */
export function qualityKeyOf(session: Session): string {
  const { id, identity, sampleCount, channels, phases, gaps, review } = session;
  const places = [phases, gaps].map((spans) => spans.map((one) => [one.startSample, one.sampleCount]));
  return JSON.stringify([
    id,
    identity?.signal,
    sampleCount,
    channels,
    places,
    badSpansOf(session),
    review.badChannels,
  ]);
}
