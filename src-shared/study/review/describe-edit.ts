import { capitalised, clockTime, countOf } from '../../text.ts';
import { stepsOf } from '../protocol/protocol.ts';
import type { Edit, Layout } from './review.ts';
import type { Annotation, Session } from '../session/session.ts';
import { conditionOf } from '../session/trials.ts';

export interface EditText {
  subject: string;
  /** Null where there was none, or is none. */
  before: string | null;
  after: string | null;
}

function annotationText(annotation: Annotation | null, { sampleRateHz }: Session): string | null {
  if (!annotation) return null;
  const { text, startSample, sampleCount, channels } = annotation;
  const time = `${clockTime(startSample / sampleRateHz)}.${Math.floor((10 * startSample) / sampleRateHz) % 10}`;
  const length = sampleCount > 0 && `${Number((sampleCount / sampleRateHz).toFixed(2))} s`;
  return [text, time, length, channels?.join(' ')].filter(Boolean).join(' · ');
}

function formTitle({ protocol }: Session, form: string, trial: number | null, item?: string): string {
  const step = stepsOf(protocol).find((one) => 'form' in one && one.form === form);
  const items = step?.kind === 'questionnaire' ? step.scale.items : [];
  const place = trial !== null && step ? `Situation ${trial}` : step?.title;
  const title = item && (items.find(({ id }) => id === item)?.title ?? capitalised(item));
  return [place, title].filter(Boolean).join(': ');
}

function layoutText({ protocol, phases, responses }: Layout, { sampleRateHz }: Session): string {
  const fromSec = Number(((phases.at(0)?.startSample ?? 0) / sampleRateHz).toFixed(2));
  return [
    protocol.title,
    phases.length > 0 && `${countOf(phases.length, 'phase')} from ${fromSec} s`,
    conditionOf({ responses }) ?? (responses.length > 0 && countOf(responses.length, 'answer')),
  ]
    .filter(Boolean)
    .join(' · ');
}

export function describeEdit(session: Session, edit: Edit): EditText {
  const texts = <T>(
    subject: string,
    { before, after }: { before: T; after: T },
    textOf: (value: T) => string | null,
  ): EditText => ({
    subject,
    before: textOf(before),
    after: textOf(after),
  });
  switch (edit.kind) {
    case 'annotation': {
      const isAutomatic = (edit.after ?? edit.before)?.kind === 'automatic';
      return texts(isAutomatic ? 'Automatic annotation' : 'Annotation', edit, (one) =>
        annotationText(one, session),
      );
    }
    case 'dismissal':
      return texts('Dismissed suggestion', edit, (one) => annotationText(one, session));
    case 'bad-channel':
      return texts(`Channel ${edit.channel}`, edit, (isBad) => (isBad ? 'Bad' : 'Good'));
    case 'answer':
      return texts(formTitle(session, edit.form, edit.trial, edit.item), edit, (value) =>
        value === null ? null : String(value),
      );
    case 'label': {
      const place = /^\d+$/.test(edit.target)
        ? `Situation ${edit.target}`
        : formTitle(session, edit.target, null);
      return texts(`${place}: Label`, edit, (level) => (level ? capitalised(level) : 'As computed'));
    }
    case 'state':
      return texts('Session', edit, capitalised);
    case 'note':
      return texts('Note', edit, (note) => note || null);
    case 'layout':
      return texts('Phases and ratings', edit, (layout) => layoutText(layout, session));
    case 'channels':
      return texts('Electrode names', edit, (names) => names.join(', '));
    case 'code':
      return texts('Participant renamed', edit, (code) => code);
    case 'joined':
      return texts('Codes joined', edit, (code) => code);
    case 'owner':
      return texts('Moved to another participant', edit, (code: string | null) => code);
    case 'bin':
      return texts('Session', edit, (isRemoved) => (isRemoved ? 'In the bin' : 'In the study'));
  }
}
