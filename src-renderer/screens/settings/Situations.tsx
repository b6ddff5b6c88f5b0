import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import type { Situation } from '../../../src-shared/study/protocol/protocol.ts';
import { DEFAULT_SETTINGS } from '../../../src-shared/study/settings.ts';
import { Button, IconButton } from '../../components/controls/Button.tsx';
import { Confirm } from '../../components/dialogs/Confirm.tsx';
import { Section } from '../../components/layout/Section.tsx';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { updateSettings } from '../../state/settings.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { SavedField } from './SavedField.tsx';

function edit(index: number, changes: Partial<Situation>): Promise<void> {
  return updateSettings(({ situations }) => ({
    situations: situations.with(index, { ...situations[index], ...changes }),
  }));
}

function swap(a: number, b: number): void {
  attempt(
    updateSettings(({ situations }) => ({
      situations: situations.with(a, situations[b]).with(b, situations[a]),
    })),
  );
}

export function Situations(): ReactNode {
  const { situations } = useWorkspace().settings;

  return (
    <Section
      title={t('Situations')}
      text={t(
        'What the therapist recites, in running order. About 35 words fill the 15 seconds. Each session keeps the texts it ran with.',
      )}
    >
      {situations.map(({ title, prompt }, index) => (
        <div key={index} className="situation">
          <span className="step-number">{index + 1}</span>
          <SavedField
            hideLabel
            label={t('Title of situation {number}', { number: index + 1 })}
            value={t(term(title))}
            save={(text) => edit(index, { title: text })}
          />
          <SavedField
            hideLabel
            label={t('Text of situation {number}', { number: index + 1 })}
            lines={3}
            value={t(term(prompt))}
            save={(text) => edit(index, { prompt: text })}
          />
          <div>
            <IconButton
              icon={ArrowUp}
              label={t('Move {name} up', { name: t(term(title)) })}
              disabled={index === 0}
              onClick={() => swap(index, index - 1)}
            />
            <IconButton
              icon={ArrowDown}
              label={t('Move {name} down', { name: t(term(title)) })}
              disabled={index === situations.length - 1}
              onClick={() => swap(index, index + 1)}
            />
          </div>
        </div>
      ))}
      <div className="row">
        <Confirm
          title={t('Restore the original texts?')}
          action={t('Restore')}
          onConfirm={() => attempt(updateSettings(() => ({ situations: DEFAULT_SETTINGS.situations })))}
          text={t('Your own titles, texts and order are replaced. Recorded sessions keep theirs.')}
        >
          {(ask) => <Button onClick={ask}>{t('Restore the original texts')}</Button>}
        </Confirm>
      </div>
    </Section>
  );
}
