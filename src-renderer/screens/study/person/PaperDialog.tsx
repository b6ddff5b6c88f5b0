import { useState, type ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { dayOf } from '../../../../src-shared/study/plan/days.ts';
import type { Protocol } from '../../../../src-shared/study/protocol/protocol-schema.ts';
import { askedItems, type Answers } from '../../../../src-shared/study/questionnaires/answers.ts';
import { answerTypeOf } from '../../../../src-shared/study/questionnaires/questionnaire.ts';
import { formsOf } from '../../../../src-shared/study/session/forms.ts';
import { call } from '../../../api/client.ts';
import { TextField } from '../../../components/controls/fields.tsx';
import { FormDialog } from '../../../components/dialogs/FormDialog.tsx';
import { t } from '../../../i18n.ts';
import { FormField } from '../../../scales/FormField.tsx';
import { namedScale } from '../../../scales/named-scale.ts';

interface Props {
  code: string;
  visit: string;
  protocol: Protocol;
  onClose(): void;
}

/** For a visit without a recording. The forms of one that was recorded are completed in Review. */
export function PaperDialog({ code, visit, protocol, onClose }: Props): ReactNode {
  const [day, setDay] = useState(dayOf(new Date()));
  const [given, setGiven] = useState(new Map<string, Answers>());
  const forms = formsOf({ protocol }).map(({ form, title, scale }) => {
    const answers = given.get(form) ?? {};
    return { form, title, scale, answers, items: askedItems(namedScale(scale), answers) };
  });
  const save = (): Promise<unknown> =>
    call('study.addPaperVisit', {
      code,
      visit,
      day,
      answers: Object.fromEntries(
        forms.map(({ form, items, answers }) => [
          form,
          Object.fromEntries(
            items.flatMap(({ id }) => (answers[id] === undefined ? [] : [[id, answers[id]]])),
          ),
        ]),
      ),
    });
  return (
    <FormDialog
      title={t('{visit} of {code}, from paper', { visit, code })}
      action={t('Save')}
      isWide
      onSubmit={save}
      onClose={onClose}
    >
      <div className="scroll dialog-body stack">
        <div className="value-fields">
          <TextField type="date" label={t('Filled in on')} value={day} onChange={setDay} />
        </div>
        {forms.map(({ form, title, scale, answers, items }) => (
          <section key={form} className="stack tight" aria-label={t(term(title))}>
            <h3>{t(term(title))}</h3>
            <div className="value-fields">
              {items.map((item) => (
                <FormField
                  key={item.id}
                  title={t(term(item.title))}
                  answer={answerTypeOf(namedScale(scale), item)}
                  value={answers[item.id]}
                  onChange={(value) => setGiven(new Map(given).set(form, { ...answers, [item.id]: value }))}
                />
              ))}
            </div>
          </section>
        ))}
      </div>
      <p className="muted small">
        {t('It is stored as a session without signal, and marked as entered from paper.')}
      </p>
    </FormDialog>
  );
}
