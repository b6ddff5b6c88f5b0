import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import { MAX_SPAN_LABEL_COUNT, type SpanLabel } from '../../../src-shared/study/review/review.ts';
import { Button, IconButton } from '../../components/controls/Button.tsx';
import { Checkbox } from '../../components/controls/fields.tsx';
import { Section } from '../../components/layout/Section.tsx';
import { t } from '../../i18n.ts';
import { useHelpPage } from '../../state/help.ts';
import { attempt } from '../../state/notices.ts';
import { updateSettings } from '../../state/settings.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { SavedField } from './SavedField.tsx';

function changeLabels(change: (labels: SpanLabel[]) => SpanLabel[]): Promise<void> {
  return updateSettings(({ spanLabels }) => ({ spanLabels: change(spanLabels) }));
}

function withNewLabel(labels: SpanLabel[]): SpanLabel[] {
  const text = range(MAX_SPAN_LABEL_COUNT)
    .map((index) => t('Label {number}', { number: index + 1 }))
    .find((free) => labels.every((label) => label.text !== free))!;
  return [...labels, { text, isBad: false }];
}

export function ReviewSettings(): ReactNode {
  useHelpPage('reference/review.md#annotating');
  const { operator, spanLabels } = useWorkspace().settings;
  const change = (index: number, changes: Partial<SpanLabel>): Promise<void> =>
    changeLabels((labels) => labels.with(index, { ...labels[index], ...changes }));
  return (
    <>
      <Section title={t('Operator')} text={t('The history of each session names who changed it.')}>
        <div className="row fields">
          <SavedField
            label={t('Your name or initials')}
            placeholder={t('The computer’s account')}
            value={operator}
            save={(text) => updateSettings(() => ({ operator: text }))}
          />
        </div>
      </Section>
      <Section
        title={t('Annotation labels')}
        text={t(
          'In Review, a number key gives its label to the selected span. Bad spans are left out of training; the others can be its classes. Annotations that are already made keep their label.',
        )}
      >
        {spanLabels.map(({ text, isBad }, index) => (
          <div key={index} className="span-label">
            <kbd>{index + 1}</kbd>
            <SavedField
              hideLabel
              label={t('Label of key {number}', { number: index + 1 })}
              value={t(term(text))}
              save={(typed) => change(index, { text: typed })}
            />
            <Checkbox checked={isBad} onChange={(checked) => attempt(change(index, { isBad: checked }))}>
              {t('Bad signal')}
            </Checkbox>
            <IconButton
              icon={Trash2}
              label={t('Remove {name}', { name: t(term(text)) })}
              disabled={spanLabels.length === 1}
              onClick={() => attempt(changeLabels((labels) => labels.toSpliced(index, 1)))}
            />
          </div>
        ))}
        <div className="row">
          <Button
            look="quiet"
            icon={Plus}
            disabled={spanLabels.length === MAX_SPAN_LABEL_COUNT}
            onClick={() => attempt(changeLabels(withNewLabel))}
          >
            {t('Add a label')}
          </Button>
        </div>
      </Section>
    </>
  );
}
