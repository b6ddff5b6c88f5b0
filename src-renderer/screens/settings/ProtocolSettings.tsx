import { type ReactNode, useState } from 'react';
import type { BlockOptions } from '../../../src-shared/study/arithmetic/blocks.ts';
import { ARITHMETIC_LEVELS } from '../../../src-shared/study/protocol-schema.ts';
import { QUESTIONNAIRES } from '../../../src-shared/study/questionnaire.ts';
import { LICENSED_FORMS } from '../../../src-shared/study/wording.ts';
import { Button } from '../../components/Button.tsx';
import { Checkbox, Select } from '../../components/fields.tsx';
import { attempt } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { SavedField } from './SavedField.tsx';
import { Section } from './Section.tsx';
import { Situations } from './Situations.tsx';
import { set, updateSettings } from './update.ts';
import { WordingDialog } from './WordingDialog.tsx';

function changeBlocks(change: Partial<BlockOptions>): Promise<void> {
  return updateSettings(({ arithmetic }) => ({ arithmetic: { ...arithmetic, ...change } }));
}

function ArithmeticBlocks(): ReactNode {
  const { order, blockSec, levels } = useWorkspace().settings.arithmetic;
  return (
    <Section title="Arithmetic blocks" text="Each level has a control block and a stress block.">
      <div className="row fields">
        <Select<BlockOptions['order']>
          label="Order of the blocks"
          value={order}
          options={[
            ['control-first', 'Control first'],
            ['stress-first', 'Stress first'],
            ['by-level', 'Level by level'],
            ['random', 'Random'],
          ]}
          onChange={(chosen) => attempt(changeBlocks({ order: chosen }))}
        />
        <SavedField
          label="Seconds in a block"
          value={String(blockSec)}
          save={(text) => changeBlocks({ blockSec: Number(text.replace(',', '.')) })}
        />
      </div>
      <div className="row wrap" style={{ gap: 24 }} role="group" aria-label="Levels">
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
            Level {level}
          </Checkbox>
        ))}
      </div>
    </Section>
  );
}

function StaiWording(): ReactNode {
  const { wordings } = useWorkspace().settings;
  const [edited, setEdited] = useState<(typeof LICENSED_FORMS)[number] | null>(null);
  return (
    <Section
      title="STAI wording"
      text="It is licensed, so the items have only numbers until a licence holder enters it. It never goes into a report or an export."
    >
      {LICENSED_FORMS.map((form) => (
        <div key={form} className="row" role="group" aria-label={QUESTIONNAIRES[form].title}>
          <Button onClick={() => setEdited(form)}>
            {wordings[form] ? 'Edit the wording' : 'Enter the wording'}
          </Button>
          <span>{QUESTIONNAIRES[form].title}</span>
          {wordings[form] && (
            <Button
              look="quiet"
              onClick={() =>
                set({ wordings: Object.fromEntries(Object.entries(wordings).filter(([id]) => id !== form)) })
              }
            >
              Remove
            </Button>
          )}
        </div>
      ))}
      {edited && <WordingDialog form={edited} onClose={() => setEdited(null)} />}
    </Section>
  );
}

export function ProtocolSettings(): ReactNode {
  const { baseline } = useWorkspace().settings;
  return (
    <>
      <ArithmeticBlocks />
      <StaiWording />
      <Section title="Baseline" text="It can also be left out for a single visit.">
        <Checkbox checked={baseline} onChange={(isWanted) => set({ baseline: isWanted })}>
          Begin with a resting baseline of 30 s
        </Checkbox>
      </Section>
      <Situations />
    </>
  );
}
