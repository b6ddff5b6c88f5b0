import { useState, type ReactNode } from 'react';
import { fieldsOf } from '../../../../src-shared/study/review/exposure-fields.ts';
import type { ReviewEdit } from '../../../../src-shared/study/review/review.ts';
import { CAME_TRUE, exposuresOf } from '../../../../src-shared/study/session/exposures.ts';
import { answersTo, type Session } from '../../../../src-shared/study/session/session.ts';
import { Missing } from '../../../components/study/badges.tsx';
import { t } from '../../../i18n.ts';
import { FormField } from '../../../scales/FormField.tsx';
import { ReasonDialog } from '../ReasonDialog.tsx';
import { Pen, rowOver, type TableProps } from './rows.tsx';

const correctionTitle = (at: number): string => t('Correct exposure {number}', { number: at + 1 });

function CorrectExposure({
  session,
  at,
  onClose,
}: {
  session: Session;
  at: number;
  onClose(): void;
}): ReactNode {
  const exposure = exposuresOf(session)[at];
  const { form, attempt } = exposure;
  const fields = fieldsOf(session, exposure);
  const given = answersTo(session.responses, form, null, attempt);
  const [answers, setAnswers] = useState(given);
  const edits = fields
    .filter(({ item }) => answers[item] !== given[item])
    .map(({ item, isTimed }): ReviewEdit => {
      const [before, after] = [given, answers].map((all) => all[item] ?? (isTimed ? '' : null));
      return { kind: 'answer', form, trial: null, attempt, item, before, after };
    });
  return (
    <ReasonDialog
      session={session}
      title={correctionTitle(at)}
      action={t('Save')}
      edits={edits}
      isWide
      onClose={onClose}
    >
      <div className="correction-fields">
        {fields.map(({ item, title, answer }) => (
          <FormField
            key={item}
            title={t(title)}
            answer={answer.type === 'scale' ? { ...answer, anchors: CAME_TRUE.map((one) => t(one)) } : answer}
            value={answers[item]}
            onChange={(value) => setAnswers({ ...answers, [item]: value })}
          />
        ))}
      </div>
    </ReasonDialog>
  );
}

export function Exposures({ session, sample, onMove }: TableProps): ReactNode {
  const [correctedAt, setCorrectedAt] = useState<number | null>(null);
  const exposures = exposuresOf(session);
  if (exposures.length === 0) return null;
  return (
    <section>
      {correctedAt !== null && (
        <CorrectExposure session={session} at={correctedAt} onClose={() => setCorrectedAt(null)} />
      )}
      <table className="compact situations" aria-label={t('Exposures')}>
        <thead>
          <tr>
            <th>{t('Exposure')}</th>
            <th className="number">{t('Highest')}</th>
            <th className="number">{t('At the end')}</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {exposures.map(({ item, peak, end, phases }, at) => (
            <tr key={at} {...rowOver(phases, sample, onMove)}>
              <th scope="row">
                <button type="button" className="row plain">
                  {at + 1} <bdi className="clip muted">{item}</bdi>
                </button>
              </th>
              <td className="number">{peak ?? <Missing />}</td>
              <td className="number">{end ?? <Missing />}</td>
              <td>
                <Pen session={session} label={correctionTitle(at)} onPress={() => setCorrectedAt(at)} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
