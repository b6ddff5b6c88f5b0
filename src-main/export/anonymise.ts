import { createHash } from 'node:crypto';
import type { Participant } from '../../src-shared/api/types.ts';
import { SIX_SITUATIONS, stepsOf, type Situation } from '../../src-shared/study/protocol/protocol.ts';
import type { SpanLabel } from '../../src-shared/study/review/review.ts';
import type { Annotation, Session } from '../../src-shared/study/session/session.ts';
import { DEFAULT_SETTINGS } from '../../src-shared/study/settings.ts';
import { GROUP, VISIT, type Declared } from '../../src-shared/study/variables/declared.ts';

const DAY_MS = 24 * 3600 * 1000;
/** The first day that EDF can state. */
const EARLIEST_DAY = '1985-01-01';

/** One to ten years. The millisecond at which a participant was added is in no export, and neither that nor their first code changes. */
function shiftDaysOf({ code, createdAt }: Participant): number {
  return 366 + (createHash('sha256').update(`${createdAt} ${code}`).digest().readUInt32BE() % (9 * 365));
}

/** Only the day changes, so a local time stays local. Null if it would be too early. */
function shifted(startedAt: string, days: number): string | null {
  const day = new Date(Date.parse(startedAt.slice(0, 10)) - days * DAY_MS).toISOString().slice(0, 10);
  return day < EARLIEST_DAY ? null : day + startedAt.slice(10);
}

/** Texts that come with Stillwave say nothing about a person. */
function withoutOwnWords({ title, prompt }: Situation): Situation {
  const { situations } = SIX_SITUATIONS;
  return {
    title: situations.some((known) => known.title === title) ? title : 'Unnamed',
    prompt: situations.some((known) => known.prompt === prompt) ? prompt : 'Not recorded.',
  };
}

function withoutText(annotation: Annotation, spanLabels: readonly SpanLabel[]): Annotation {
  const known = [
    ...DEFAULT_SETTINGS.markers,
    ...[...DEFAULT_SETTINGS.spanLabels, ...spanLabels].map(({ text }) => text),
  ];
  const isKnown = ['event', 'problem'].includes(annotation.kind) || known.includes(annotation.text);
  return isKnown ? annotation : { ...annotation, text: `Marker` };
}

/** With the date moved back, and without anything that someone typed, other than the code and the study's labels. */
export function anonymised(
  session: Session,
  participant: Participant,
  spanLabels: readonly SpanLabel[],
): Session {
  // Even as numbers: in a small study, an age and years of education can name a person.
  const personal = stepsOf(session.protocol).flatMap((step) =>
    step.kind === 'demographics' ? step.form : [],
  );
  return {
    ...session,
    startedAt: session.startedAt && shifted(session.startedAt, shiftDaysOf(participant)),
    // A file's name, or a headset's, can be a person's.
    source: 'Not stated',
    streams: session.streams?.map((one) => ({ ...one, source: 'Not stated' })),
    protocol: { ...session.protocol, situations: session.protocol.situations.map(withoutOwnWords) },
    annotations: session.annotations.map((one) => withoutText(one, spanLabels)),
    review: { ...session.review, note: '', dismissed: [] },
    responses: session.responses.filter(
      ({ form, value }) => (typeof value === 'number' && !personal.includes(form)) || form === 'condition',
    ),
  };
}

/** The study's groups, and scores. What describes a person could name them in a small study, as free text and dates could. */
export function isAnonymous({ id, type, scope, bids }: Declared): boolean {
  return (
    id === GROUP ||
    id === VISIT ||
    (type === 'number' && !/^age/.test(id) && (scope === 'session' || bids?.table !== undefined))
  );
}
