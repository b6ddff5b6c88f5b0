// A session as annotations that people can read, and that Stillwave can read back. docs/reference/export.md lists the texts.
import { z } from 'zod';
import { english } from '../../../src-shared/messages/wording.ts';
import { endOf, type SampleBlock, type Span } from '../../../src-shared/signal/signal.ts';
import { situationsOf, stepsOf, type Protocol } from '../../../src-shared/study/protocol/protocol.ts';
import { fitsAnswer, totalTypeOf } from '../../../src-shared/study/questionnaires/answers.ts';
import { answerTypeOf, TOTAL_ITEM } from '../../../src-shared/study/questionnaires/questionnaire.ts';
import { UNREVIEWED } from '../../../src-shared/study/session/reviewing.ts';
import type { Phase, Response, Session } from '../../../src-shared/study/session/session.ts';
import type { Interval } from '../recording-file.ts';
import { identityTexts, isIdentityText } from './carried.ts';
import {
  noteText,
  parseNote,
  phrase,
  plain,
  reviewTexts,
  token,
  withReviewText,
  WORD,
  type SpanText,
} from './notes.ts';
import { isSetupText, quoted, readSetup, setupTexts, unquoted, type Setup } from './setup.ts';

/** Samples that one channel lacks outside the gaps. */
export interface MissingRun extends Span {
  /** From 0. */
  channel: number;
}

/** Where a further stream has no signal. */
export interface Hole extends Span {
  /** From 0. */
  stream: number;
}

export interface RestoredStudy
  extends Setup, Pick<Session, 'phases' | 'gaps' | 'responses' | 'annotations' | 'review'> {
  missing: MissingRun[];
  holes: Hole[];
}

// MNE leaves whatever starts with BAD out of its epochs, and does not filter across what starts with this.
const PADDING = 'BAD_ACQ_SKIP';
const GAP = `${PADDING} gap`;

const PLACE = String.raw`(?:/situation ([1-9]\d{0,3}))?(?:/attempt ([1-9]\d{0,3}))?`;
const PHASE = new RegExp(`^Phase: ${WORD}${PLACE}(/cut short)?$`);
const ANSWER = new RegExp(`^Answer: ${WORD}/${WORD}${PLACE}(/carried)?(/untimed)? = (.+)$`);
const MISSING = /^BAD_missing: channel ([1-9]\d{0,3}) /;

/** Without BAD, which would cost the EEG beside it. */
const HOLE = /^Stillwave: no signal in stream ([1-9]\d{0,3}) /;

function place({ trial, attempt }: Phase | Response): string {
  return (trial === null ? '' : `/situation ${trial}`) + (attempt === 1 ? '' : `/attempt ${attempt}`);
}

function answerText(response: Response): string {
  const { form, item, value, carried, sample } = response;
  const flags = (carried ? '/carried' : '') + (sample === null ? '/untimed' : '');
  return `Answer: ${token(form)}/${token(item)}${place(response)}${flags} = ${quoted(value)}`;
}

/** In time order. No text holds a control character. */
export function studyAnnotations(
  session: Session,
  missing: readonly MissingRun[] = [],
  paddingCount = 0,
  holes: readonly Hole[] = [],
): SpanText[] {
  const at = (startSample: number, text: string, sampleCount = 0): SpanText => ({
    startSample,
    sampleCount,
    text,
  });
  const over = (span: Span, text: string): SpanText => at(span.startSample, text, span.sampleCount);
  return [
    ...[
      ...setupTexts(session),
      ...identityTexts(session, session.sampleCount),
      ...reviewTexts(session.review),
    ].map((text) => at(0, text)),
    ...session.phases.map((phase) =>
      over(phase, `Phase: ${token(phase.name)}${place(phase)}${phase.complete ? '' : '/cut short'}`),
    ),
    ...session.responses.map((response) => at(response.sample ?? 0, answerText(response))),
    ...session.gaps.map((gap) => over(gap, `${GAP}: ${phrase(english(gap.reason))}`)),
    ...missing.map((run) =>
      over(run, `BAD_missing: channel ${run.channel + 1} (${phrase(session.channels[run.channel])})`),
    ),
    ...holes.map((hole) =>
      over(hole, `Stillwave: no signal in stream ${hole.stream + 1} (${session.streams![hole.stream].kind})`),
    ),
    ...session.annotations.map((annotation) => over(annotation, noteText(annotation))),
    ...(paddingCount > 0 ? [at(session.sampleCount, PADDING, paddingCount)] : []),
  ].sort((a, b) => a.startSample - b.startSample);
}

function placeIn(protocol: Protocol, trial?: string, attempt = '1'): Pick<Phase, 'trial' | 'attempt'> | null {
  if (Number(trial) > situationsOf(protocol).length) return null;
  return { trial: trial ? Number(trial) : null, attempt: Number(attempt) };
}

function parsePhase({ text, ...span }: SpanText, protocol: Protocol): Phase | null {
  const match = PHASE.exec(text);
  const where = match && placeIn(protocol, match[2], match[3]);
  return where && { name: plain(match[1]), ...where, ...span, complete: !match[4] };
}

const valueSchema = z.union([z.number(), z.string()]);

function fitsItsScale({ form, item, value }: Response, protocol: Protocol): boolean {
  const step = stepsOf(protocol).find((candidate) => 'form' in candidate && candidate.form === form);
  if (step?.kind !== 'questionnaire') return true;
  const { scale } = step;
  const asked = scale.items.find(({ id }) => id === item);
  return (
    value === '' ||
    fitsAnswer(item === TOTAL_ITEM ? totalTypeOf(scale) : answerTypeOf(scale, asked ?? {}), value)
  );
}

function parseAnswer({ text, startSample }: SpanText, protocol: Protocol): Response | null {
  const match = ANSWER.exec(text);
  if (!match) return null;
  const [, form, item, trial, attempt, carried, untimed, written] = match;
  const where = placeIn(protocol, trial, attempt);
  const { data: value } = valueSchema.safeParse(unquoted(written));
  if (!where || value === undefined) return null;
  const sample = untimed ? null : startSample;
  const response = {
    form: plain(form),
    ...where,
    item: plain(item),
    value,
    carried: Boolean(carried),
    sample,
  };
  return fitsItsScale(response, protocol) ? response : null;
}

/**
 * The session behind a file's annotations, given the file's own rate and length. Null unless Stillwave wrote them
 * for this very signal. A text that is not valid, such as a rating off its scale, stays a note.
 */
export function restoreStudy(
  annotations: readonly (Interval & { text: string })[],
  sampleRateHz: number,
  sampleCount: number,
): RestoredStudy | null {
  const setup = readSetup(annotations.map(({ text }) => text));
  if (!setup || setup.sampleCount > sampleCount || Math.abs(setup.sampleRateHz / sampleRateHz - 1) > 1e-5)
    return null;
  const study: RestoredStudy = {
    ...setup,
    phases: [],
    gaps: [],
    responses: [],
    annotations: [],
    review: UNREVIEWED,
    missing: [],
    holes: [],
  };
  const toSample = (sec: number): number =>
    Math.min(setup.sampleCount, Math.max(0, Math.round(sec * sampleRateHz)));
  for (const { onsetSec, durationSec, text } of annotations) {
    const startSample = toSample(onsetSec);
    if (isSetupText(text) || isIdentityText(text) || (text === PADDING && startSample === setup.sampleCount))
      continue;
    const span = { startSample, sampleCount: toSample(onsetSec + durationSec) - startSample };
    const phase = parsePhase({ ...span, text }, setup.protocol);
    const response = parseAnswer({ ...span, text }, setup.protocol);
    const channel = Number(MISSING.exec(text)?.[1]) - 1;
    const review = withReviewText(study.review, text);
    if (phase) study.phases.push(phase);
    else if (review) study.review = review;
    else if (response) study.responses.push(response);
    else if (text.startsWith(`${GAP}: `))
      study.gaps.push({ ...span, reason: plain(text.slice(GAP.length + 2)) });
    else if (HOLE.test(text)) study.holes.push({ ...span, stream: Number(HOLE.exec(text)![1]) - 1 });
    else if (channel < setup.channels.length) study.missing.push({ ...span, channel });
    else study.annotations.push(parseNote({ ...span, text }) ?? { ...span, text, kind: 'marker' });
  }
  return study;
}

/** Puts NaN back wherever the file holds filler. `block` begins at `startSample`, and is changed in place. */
export function blankFiller(
  block: SampleBlock,
  startSample: number,
  { gaps, missing }: Pick<RestoredStudy, 'gaps' | 'missing'>,
): SampleBlock {
  const blank = (values: Float32Array | undefined, span: Span): void =>
    void values?.fill(
      NaN,
      Math.max(0, span.startSample - startSample),
      Math.max(0, endOf(span) - startSample),
    );
  for (const gap of gaps) for (const values of block) blank(values, gap);
  for (const run of missing) blank(block.at(run.channel), run);
  return block;
}
