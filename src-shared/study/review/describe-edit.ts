import { countOf, joined, say, styled, term, type Words } from '../../messages/message.ts';
import { capitalised, clockTime } from '../../text.ts';
import { stepsOf } from '../protocol/protocol.ts';
import { annotationWords } from '../session/events.ts';
import type { Annotation, Session } from '../session/session.ts';
import { conditionOf } from '../session/trials.ts';
import { fieldOf } from './exposure-fields.ts';
import type { Edit, Layout } from './review.ts';

export interface EditText {
  subject: Words;
  /** Null where there was none, or is none. */
  before: Words | null;
  after: Words | null;
}

function annotationText(annotation: Annotation | null, { sampleRateHz }: Session): Words | null {
  if (!annotation) return null;
  const { startSample, sampleCount, channels } = annotation;
  const time = `${clockTime(startSample / sampleRateHz)}.${Math.floor((10 * startSample) / sampleRateHz) % 10}`;
  const length = sampleCount > 0 && `${Number((sampleCount / sampleRateHz).toFixed(2))} s`;
  return joined([annotationWords(annotation), time, length, channels?.join(' ')], ' · ');
}

function formTitle({ protocol }: Session, form: string, trial: number | null, item?: string): Words {
  const step = stepsOf(protocol).find((one) => 'form' in one && one.form === form);
  const items = step?.kind === 'questionnaire' ? step.scale.items : [];
  const place = trial !== null && step ? say`Situation ${trial}` : step && term(step.title);
  const title = item && term(items.find(({ id }) => id === item)?.title ?? capitalised(item));
  return joined([place, title], ': ');
}

function layoutText({ protocol, phases, responses }: Layout, { sampleRateHz }: Session): Words {
  const fromSec = Number(((phases.at(0)?.startSample ?? 0) / sampleRateHz).toFixed(2));
  return joined(
    [
      term(protocol.title),
      phases.length > 0 && say`${countOf(phases.length, 'phase')} from ${fromSec} s`,
      conditionOf({ responses }) ?? (responses.length > 0 && countOf(responses.length, 'answer')),
    ],
    ' · ',
  );
}

export function describeEdit(session: Session, edit: Edit): EditText {
  const texts = <T>(
    subject: Words,
    { before, after }: { before: T; after: T },
    textOf: (value: T) => Words | null,
  ): EditText => ({
    subject,
    before: textOf(before),
    after: textOf(after),
  });
  switch (edit.kind) {
    case 'annotation': {
      const isAutomatic = (edit.after ?? edit.before)?.kind === 'automatic';
      return texts(isAutomatic ? say`Automatic annotation` : say`Annotation`, edit, (one) =>
        annotationText(one, session),
      );
    }
    case 'dismissal':
      return texts(say`Dismissed suggestion`, edit, (one) => annotationText(one, session));
    case 'beat':
      return texts(say`Heartbeat`, edit, (sec: number | null) =>
        sec === null ? null : `${sec.toFixed(3)} s`,
      );
    case 'bad-channel':
      return texts(say`Channel ${edit.channel}`, edit, (isBad) => (isBad ? say`Bad` : say`Good`));
    case 'answer': {
      const field = fieldOf(session, edit);
      const subject = field
        ? joined([field.place, field.title], ': ')
        : formTitle(session, edit.form, edit.trial, edit.item);
      return texts(subject, edit, (value) => String(value ?? '') || null);
    }
    case 'label': {
      const place = /^\d+$/.test(edit.target)
        ? say`Situation ${edit.target}`
        : formTitle(session, edit.target, null);
      return texts(say`${place}: Label`, edit, (level) =>
        level ? term(capitalised(level)) : say`As computed`,
      );
    }
    case 'state':
      return texts(say`Session`, edit, (state) => styled('capital', term(state)));
    case 'note':
      return texts(say`Note`, edit, (note) => note || null);
    case 'visit':
      return texts(say`Visit`, edit, (name: string | null) => name);
    case 'paper':
      return texts(formTitle(session, edit.form, null), edit, (isPaper) =>
        isPaper ? say`From paper` : null,
      );
    case 'layout':
      return texts(say`Phases and ratings`, edit, (layout) => layoutText(layout, session));
    case 'channels':
      return texts(say`Electrode names`, edit, (names) => names.join(', '));
    case 'code':
      return texts(say`Participant renamed`, edit, (code) => code);
    case 'joined':
      return texts(say`Codes joined`, edit, (code) => code);
    case 'owner':
      return texts(say`Moved to another participant`, edit, (code: string | null) => code);
    case 'bin':
      return texts(say`Session`, edit, (isRemoved) => (isRemoved ? say`In the bin` : say`In the study`));
  }
}
