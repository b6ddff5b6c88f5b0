import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { SituationGroup, WrittenStep } from '../../../../src-shared/study/protocol/protocol-schema.ts';
import type { Protocol } from '../../../../src-shared/study/protocol/protocol.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Dialog } from '../../../components/dialogs/Dialog.tsx';
import { t } from '../../../i18n.ts';
import { STEP_OFFERS, type StepOffer } from '../blanks.ts';
import { summaryOf, titleOf, type Entry } from '../describe.ts';
import { part, withDefault, type Bound } from './bound.ts';
import { Fault, NumberInput, PickInput } from './fields.tsx';
import { Fold, List } from './List.tsx';
import { StepFields } from './StepFields.tsx';

const ONCE_ONLY = ['each-situation', 'consent', 'demographics', 'situation-choice'];

function AddStep({
  label,
  offers,
  onAdd,
}: {
  label: string;
  offers: StepOffer[];
  onAdd(step: Entry): void;
}): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const choose = (step: Entry): void => {
    // A dialog that closed later would take the focus back from the new step.
    flushSync(() => setOpen(false));
    onAdd(structuredClone(step));
  };
  return (
    <>
      <Button look="quiet" icon={Plus} onClick={() => setOpen(true)}>
        {label}
      </Button>
      {isOpen && (
        <Dialog title={label} isWide={offers.length > 4} onClose={() => setOpen(false)}>
          <div className="step-offers">
            {offers.map(({ title, text, step }) => (
              <button key={title} type="button" className="choice" onClick={() => choose(step)}>
                <span>
                  <strong>{title}</strong>
                  <span className="muted small">{text}</span>
                </span>
              </button>
            ))}
          </div>
          <footer>
            <Button onClick={() => setOpen(false)}>{t('Cancel')}</Button>
          </footer>
        </Dialog>
      )}
    </>
  );
}

interface Props<T> {
  bound: Bound<T>;
  draft: Protocol;
  /** The same with its keys. */
  keyed: T;
}

function GroupFields({ bound, draft, keyed }: Props<SituationGroup>): ReactNode {
  return (
    <>
      <div className="field-row">
        <PickInput
          label={t('Order of the situations')}
          bound={withDefault(part(bound, 'order'), 'fixed')}
          options={[
            ['fixed', t('As listed')],
            ['random', t('Random')],
          ]}
        />
        <NumberInput label={t('Rounds')} placeholder="1" bound={part(bound, 'repeats')} />
      </div>
      <StepList isInGroup bound={part(bound, 'steps')} draft={draft} keyed={keyed.steps} />
    </>
  );
}

export function StepList({
  bound,
  draft,
  keyed,
  isInGroup = false,
}: Props<Entry[]> & { isInGroup?: boolean }): ReactNode {
  const offers = STEP_OFFERS.filter(({ step, fitsGroup }) =>
    isInGroup
      ? fitsGroup
      : !(ONCE_ONLY.includes(step.kind) && bound.value.some(({ kind }) => kind === step.kind)),
  );
  return (
    <List
      label={isInGroup ? t('Steps of each situation') : t('Steps')}
      bound={bound}
      nameOf={titleOf}
      adder={(add) => (
        <AddStep
          label={isInGroup ? t('Add a step to each situation') : t('Add a step')}
          offers={offers}
          onAdd={(step) => add(step, step.kind === 'consent' ? 0 : undefined)}
        />
      )}
    >
      {(entry, row) => (
        <Fold
          path={entry.path}
          row={row}
          title={titleOf(entry.value)}
          summary={summaryOf(entry.value, draft)}
          startsOpen={entry.value.kind === 'each-situation'}
        >
          <Fault path={`${entry.path}.kind`} />
          <Fault path={`${entry.path}.form`} />
          {entry.value.kind === 'each-situation' ? (
            <GroupFields
              bound={entry as Bound<SituationGroup>}
              draft={draft}
              keyed={keyed[row.number - 1] as SituationGroup}
            />
          ) : (
            <StepFields
              bound={entry as Bound<WrittenStep>}
              draft={draft}
              keyed={keyed[row.number - 1] as WrittenStep}
              isInGroup={isInGroup}
            />
          )}
        </Fold>
      )}
    </List>
  );
}
