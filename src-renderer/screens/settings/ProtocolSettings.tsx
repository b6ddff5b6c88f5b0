import { useState, type ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import type { BlockOptions } from '../../../src-shared/study/protocol/arithmetic-blocks.ts';
import { ARITHMETIC_LEVELS } from '../../../src-shared/study/protocol/protocol-schema.ts';
import { QUESTIONNAIRES, roleOf } from '../../../src-shared/study/questionnaires/built-in.ts';
import { LICENSED_FORMS } from '../../../src-shared/study/questionnaires/wording.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Checkbox, Select } from '../../components/controls/fields.tsx';
import { Confirm } from '../../components/dialogs/Confirm.tsx';
import { Section } from '../../components/layout/Section.tsx';
import { t } from '../../i18n.ts';
import { useHelpPage } from '../../state/help.ts';
import { attempt } from '../../state/notices.ts';
import { setSettings, updateSettings } from '../../state/settings.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { SavedField } from './SavedField.tsx';
import { Situations } from './Situations.tsx';
import { WordingDialog } from './WordingDialog.tsx';

function changeBlocks(change: Partial<BlockOptions>): Promise<void> {
  return updateSettings(({ arithmetic }) => ({ arithmetic: { ...arithmetic, ...change } }));
}

function ArithmeticBlocks(): ReactNode {
  const { order, blockSec, levels } = useWorkspace().settings.arithmetic;
  return (
    <Section title={t('Arithmetic blocks')} text={t('Each level has a control block and a stress block.')}>
      <div className="row fields">
        <Select<BlockOptions['order']>
          label={t('Order of the blocks')}
          value={order}
          options={[
            ['control-first', t('Control first')],
            ['stress-first', t('Stress first')],
            ['by-level', t('Level by level')],
            ['random', t('Random')],
          ]}
          onChange={(chosen) => attempt(changeBlocks({ order: chosen }))}
        />
        <SavedField
          label={t('Seconds in a block')}
          value={String(blockSec)}
          save={(text) => changeBlocks({ blockSec: Number(text.replace(',', '.')) })}
        />
      </div>
      <div className="row wrap" style={{ gap: 24 }} role="group" aria-label={t('Levels')}>
        {ARITHMETIC_LEVELS.map((level) => (
          <Checkbox
            key={level}
            checked={levels.includes(level)}
            onChange={(isWanted) =>
              attempt(
                changeBlocks({
                  levels: ARITHMETIC_LEVELS.filter((one) =>
                    one === level ? isWanted : levels.includes(one),
                  ),
                }),
              )
            }
          >
            {t('Level {level}', { level })}
          </Checkbox>
        ))}
      </div>
    </Section>
  );
}

function LicensedWording(): ReactNode {
  const { wordings } = useWorkspace().settings;
  const [edited, setEdited] = useState<(typeof LICENSED_FORMS)[number] | null>(null);
  return (
    <Section
      title={t('{title} wording', { title: roleOf(LICENSED_FORMS[0])!.shortTitle })}
      text={t(
        'It is licensed, so the items have only numbers until a licence holder enters it. It never goes into a report or an export.',
      )}
    >
      {LICENSED_FORMS.map((form) => (
        <div key={form} className="row" role="group" aria-label={t(term(QUESTIONNAIRES[form].title))}>
          <Button onClick={() => setEdited(form)}>
            {wordings[form] ? t('Edit the wording') : t('Enter the wording')}
          </Button>
          <span>{t(term(QUESTIONNAIRES[form].title))}</span>
          {wordings[form] && (
            <Confirm
              title={t('Remove this wording?')}
              text={t('The items will have only numbers until it is entered again.')}
              action={t('Remove')}
              onConfirm={() =>
                setSettings({
                  wordings: Object.fromEntries(Object.entries(wordings).filter(([id]) => id !== form)),
                })
              }
            >
              {(ask) => (
                <Button look="quiet" onClick={ask}>
                  {t('Remove')}
                </Button>
              )}
            </Confirm>
          )}
        </div>
      ))}
      {edited && <WordingDialog form={edited} onClose={() => setEdited(null)} />}
    </Section>
  );
}

export function ProtocolSettings(): ReactNode {
  useHelpPage('reference/visit.md');
  const { baseline } = useWorkspace().settings;
  return (
    <>
      <ArithmeticBlocks />
      <LicensedWording />
      <Section title={t('Baseline')} text={t('It can also be left out for a single visit.')}>
        <Checkbox checked={baseline} onChange={(isWanted) => setSettings({ baseline: isWanted })}>
          {t('Begin with a resting baseline of 30 s')}
        </Checkbox>
      </Section>
      <Situations />
    </>
  );
}
