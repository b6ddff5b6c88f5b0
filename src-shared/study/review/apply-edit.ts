import { UserError } from '../../errors.ts';
import { joined, say, term } from '../../messages/message.ts';
import { english } from '../../messages/wording.ts';
import { endOf } from '../../signal/signal.ts';
import { stepsOf } from '../protocol/protocol.ts';
import { answerRule, fitsAnswer, totalTypeOf } from '../questionnaires/answers.ts';
import { isInterviewForm } from '../questionnaires/built-in.ts';
import { answerTypeOf, TOTAL_ITEM } from '../questionnaires/questionnaire.ts';
import type { Review } from '../session/reviewing.ts';
import { durationSecOf, type Annotation, type Response, type Session } from '../session/session.ts';
import { conditionOf } from '../session/trials.ts';
import { fieldOf } from './exposure-fields.ts';
import { layoutOf, sameAnnotation, type Edit, type EditOf, type Layout } from './review.ts';

const MAX_LABEL_LENGTH = 60;

function expectUnchanged(isSame: boolean): void {
  if (!isSame) throw new UserError(say`This was changed elsewhere in the meantime. Look at it again.`);
}

function replaced(
  session: Session,
  list: Annotation[],
  { before, after }: EditOf<'annotation' | 'dismissal'>,
): Annotation[] {
  const index = before ? list.findIndex((one) => sameAnnotation(one, before)) : list.length;
  expectUnchanged(index >= 0);
  if ((before ?? after)?.kind === 'problem')
    throw new UserError(say`An arithmetic problem is part of the record, and cannot be changed.`);
  if (after && endOf(after) > session.sampleCount)
    throw new UserError(say`An annotation must lie within the recording.`);
  for (const channel of after?.channels ?? []) checkChannel(session, channel);
  // A caller that was given sentences passes no message, and a new text outdates it.
  const coded = [after?.coded, list[index]?.coded].find((one) => one && english(one) === after?.text);
  const kept = after && { ...after, coded };
  if (!coded) delete kept?.coded;
  return list.toSpliced(index, 1, ...(kept ? [kept] : [])).sort((a, b) => a.startSample - b.startSample);
}

function checkChannel({ channels }: Session, channel: string): void {
  if (!channels.includes(channel)) throw new UserError(say`This session has no channel ${channel}.`);
}

function checkAnswer(session: Session, edit: EditOf<'answer'>): void {
  const { form, trial, attempt, item, after } = edit;
  const field = fieldOf(session, edit);
  if (field) {
    if (after === '' || (after === null ? !field.isTimed : fitsAnswer(field.answer, after))) return;
    throw new UserError(joined([field.title, answerRule(field.answer)], ': '));
  }
  if (form === 'condition' && item === 'label' && conditionOf(session) !== null) {
    if (typeof after === 'string' && after.trim() !== '' && after.length <= MAX_LABEL_LENGTH) return;
    throw new UserError(say`A label must have 1 to ${MAX_LABEL_LENGTH} characters.`);
  }
  const step = stepsOf(session.protocol).find(
    (one) => 'form' in one && one.form === form && one.trial === trial,
  );
  if (
    step?.kind === 'disclosure' &&
    item === 'given' &&
    attempt === 1 &&
    [0, 1, null].some((one) => one === after)
  )
    return;
  const wasRun =
    trial === null
      ? attempt === 1
      : session.phases.some((one) => one.trial === trial && one.attempt === attempt);
  if (step?.kind !== 'questionnaire' || !wasRun) throw new UserError(say`This session has no such rating.`);
  const { scale } = step;
  const asked = scale.items.find(({ id }) => id === item);
  if (item !== TOTAL_ITEM && !asked) throw new UserError(say`${term(scale.title)} has no item "${item}".`);
  const answer = asked ? answerTypeOf(scale, asked) : totalTypeOf(scale);
  if (after !== null && !fitsAnswer(answer, after)) throw new UserError(answerRule(answer));
}

function responseTo(
  responses: readonly Response[],
  { form, trial, attempt, item }: EditOf<'answer'>,
): Response | undefined {
  return responses.find(
    (one) => one.form === form && one.trial === trial && one.attempt === attempt && one.item === item,
  );
}

export function withAnswer(responses: readonly Response[], edit: EditOf<'answer'>): Response[] {
  const { form, trial, attempt, item, after } = edit;
  const old = responseTo(responses, edit);
  if (after === null) return responses.filter((one) => one !== old);
  if (old) return responses.map((one) => (one === old ? { ...one, value: after } : one));
  return [...responses, { form, trial, attempt, item, value: after, carried: false, sample: null }];
}

function corrected(session: Session, edit: EditOf<'answer'>): Response[] {
  // An answer that was taken back is stored as ''.
  const old = responseTo(session.responses, edit)?.value ?? null;
  expectUnchanged(old === edit.before || (old === '' && edit.before === null));
  checkAnswer(session, edit);
  return withAnswer(session.responses, edit);
}

function overridden(session: Session, { target, before, after }: EditOf<'label'>): Review['overrides'] {
  const isKnown = stepsOf(session.protocol).some((step) =>
    step.trial === null
      ? step.kind === 'questionnaire' && step.form === target && isInterviewForm(target)
      : String(step.trial) === target,
  );
  if (!isKnown) throw new UserError(say`This session has no such label.`);
  const { [target]: old = null, ...others } = session.review.overrides;
  expectUnchanged(old === before);
  return after === null ? others : { ...others, [target]: after };
}

/** Whatever the order of its answers and labels. */
export function sameLayout(a: Layout, b: Layout): boolean {
  const keyOf = ({ protocol, phases, responses, overrides }: Layout): string =>
    JSON.stringify([
      protocol,
      phases.map((one) => [one.name, one.trial, one.attempt, one.startSample, one.sampleCount]),
      responses.map((one) => JSON.stringify([one.form, one.trial, one.attempt, one.item, one.value])).sort(),
      Object.entries(overrides).sort(),
    ]);
  return keyOf(a) === keyOf(b);
}

function renamed(session: Session, { before, after }: EditOf<'channels'>): Session {
  const { channels, annotations, review } = session;
  expectUnchanged(JSON.stringify(channels) === JSON.stringify(before));
  const rename = (names: string[]): string[] => names.map((name) => after[before.indexOf(name)]);
  const within = (list: Annotation[]): Annotation[] =>
    list.map((one) => (one.channels ? { ...one, channels: rename(one.channels) } : one));
  return {
    ...session,
    channels: after,
    annotations: within(annotations),
    review: { ...review, badChannels: rename(review.badChannels), dismissed: within(review.dismissed) },
  };
}

/** To take out a beat that was put in, or to put back one that was taken out, leaves no trace. */
function editedBeats(session: Session, { before, after }: EditOf<'beat'>): Review['beats'] {
  if (after !== null && after > durationSecOf(session))
    throw new UserError(say`A beat must lie within the recording.`);
  const added = new Set(session.review.beats?.added);
  const removed = new Set(session.review.beats?.removed);
  for (const [sec, undone, done] of [
    [before, added, removed],
    [after, removed, added],
  ] as const) {
    if (sec === null || undone.delete(sec)) continue;
    expectUnchanged(!done.has(sec));
    done.add(sec);
  }
  return added.size + removed.size > 0 ? { added: [...added], removed: [...removed] } : undefined;
}

/** Refuses an edit whose old value is not the present one, or whose new value does not fit the session. */
export function applyEdit(session: Session, edit: Edit): Session {
  const { review } = session;
  const reviewed = (changes: Partial<Review>): Session => ({ ...session, review: { ...review, ...changes } });
  switch (edit.kind) {
    case 'annotation':
      return { ...session, annotations: replaced(session, session.annotations, edit) };
    case 'dismissal':
      return reviewed({ dismissed: replaced(session, review.dismissed, edit) });
    case 'beat':
      return reviewed({ beats: editedBeats(session, edit) });
    case 'answer':
      return { ...session, responses: corrected(session, edit) };
    case 'label':
      return reviewed({ overrides: overridden(session, edit) });
    case 'bad-channel':
      checkChannel(session, edit.channel);
      expectUnchanged(review.badChannels.includes(edit.channel) === edit.before);
      return reviewed({
        badChannels: session.channels.filter((name) =>
          name === edit.channel ? edit.after : review.badChannels.includes(name),
        ),
      });
    case 'state':
    case 'note':
      expectUnchanged(review[edit.kind] === edit.before);
      return reviewed({ [edit.kind]: edit.after });
    case 'visit':
      expectUnchanged((session.visitName ?? null) === edit.before);
      return { ...session, visitName: edit.after ?? undefined };
    case 'paper': {
      const { paperForms = [] } = review;
      if (!stepsOf(session.protocol).some((step) => step.kind === 'questionnaire' && step.form === edit.form))
        throw new UserError(say`This session has no such rating.`);
      expectUnchanged(paperForms.includes(edit.form) === edit.before);
      const forms = [...paperForms.filter((form) => form !== edit.form), ...(edit.after ? [edit.form] : [])];
      return reviewed({ paperForms: forms.length > 0 ? forms : undefined });
    }
    case 'layout': {
      expectUnchanged(sameLayout(layoutOf(session), edit.before));
      const { overrides, ...laid } = edit.after;
      return { ...reviewed({ overrides }), ...laid };
    }
    case 'channels':
      return renamed(session, edit);
    // These change nothing within the session.
    case 'code':
    case 'joined':
    case 'owner':
    case 'bin':
      return session;
  }
}
