import { useState, type ReactNode } from 'react';
import type { MergeOutline } from '../../../../src-shared/api/safety.ts';
import { listed } from '../../../../src-shared/messages/message.ts';
import { sum } from '../../../../src-shared/numbers.ts';
import { call } from '../../../api/client.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { TaskDialog } from '../../../components/dialogs/TaskDialog.tsx';
import { Callout, Warnings } from '../../../components/layout/Callout.tsx';
import { t } from '../../../i18n.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { PassphraseField } from './PassphraseField.tsx';
import type { SourceProps } from './RestoreDialog.tsx';
import { ValueChoices, type Sides } from './ValueChoices.tsx';

/** A new code, null for the same person, or false for the one who withdrew. Undefined until one is chosen. */
type Choice = string | null | false | undefined;

function Outline({ outline, newCodes }: { outline: MergeOutline; newCodes: Map<string, Choice> }): ReactNode {
  const { added, existingCount, updatedCount, reviewedOnBoth, protocols, addedPeople, valueCount, warnings } =
    outline;
  const people = added
    .map(({ participant: code }) => (newCodes.get(code) ? `${code} → ${newCodes.get(code)}` : code))
    .join(', ');
  return (
    <>
      <dl className="facts">
        <dt>{t('New sessions')}</dt>
        <dd>
          {sum(added.map(({ sessionCount }) => sessionCount))}{' '}
          {people && <span className="muted">({people})</span>}
        </dd>
        <dt>{t('Already here')}</dt>
        <dd>{existingCount}</dd>
        <dt>{t('Newer reviews')}</dt>
        <dd>{updatedCount}</dd>
        <dt>{t('New protocols')}</dt>
        <dd>{protocols.join(', ') || 0}</dd>
        {valueCount > 0 && (
          <>
            <dt>{t('New entries of the roster')}</dt>
            <dd>
              {valueCount}{' '}
              {addedPeople.length > 0 && <span className="muted">({t(listed(addedPeople))})</span>}
            </dd>
          </>
        )}
      </dl>
      {reviewedOnBoth.length > 0 && (
        <Callout tone="caution">
          {t(
            'Reviewed on both sides: {sessions}. The review here stands. The other is kept in the history, marked as not applied.',
            {
              sessions: reviewedOnBoth.map((id) => `#${id}`).join(', '),
            },
          )}
        </Callout>
      )}
      <Warnings warnings={warnings} />
    </>
  );
}

function Conflict({
  code,
  hasWithdrawn,
  choice,
  onChange,
}: {
  code: string;
  /** Somebody who withdrew here had this code. */
  hasWithdrawn: boolean;
  choice: Choice;
  onChange(choice: Choice): void;
}): ReactNode {
  const isNew = typeof choice === 'string';
  const isTaken = useWorkspace().participants.some((one) => one.code.toLowerCase() === code.toLowerCase());
  return (
    <div className="conflict" role="radiogroup" aria-label={code}>
      <strong className="clip">{code}</strong>
      <div>
        {isTaken && (
          <label className="row">
            <input type="radio" name={code} checked={choice === null} onChange={() => onChange(null)} />
            {t('Same person')}
          </label>
        )}
        {hasWithdrawn && (
          <label className="row">
            <input type="radio" name={code} checked={choice === false} onChange={() => onChange(false)} />
            {t('Withdrew: leave out')}
          </label>
        )}
      </div>
      <label className="row">
        <input type="radio" name={code} checked={isNew} onChange={() => onChange(`${code}-2`)} />
        {t('New code')}
      </label>
      {isNew && (
        <input
          aria-label={t('New code for {code}', { code })}
          aria-invalid={choice.trim() === ''}
          value={choice}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </div>
  );
}

export function MergeDialog({ path, isEncrypted, onClose }: SourceProps): ReactNode {
  const [passphrase, setPassphrase] = useState('');
  const [outline, setOutline] = useState<MergeOutline | null>(null);
  const [chosen, setChosen] = useState(new Map<string, Choice>());
  const [isMerged, setMerged] = useState(false);
  const { conflicts = [], withdrawnCodes = [] } = outline ?? {};

  const isChosen = (code: string): boolean => {
    const choice = chosen.get(code);
    return typeof choice === 'string' ? choice.trim() !== '' : choice !== undefined;
  };
  const isChoosing = !isMerged && conflicts.length > 0;
  const [sides, setSides] = useState<Sides>(new Map());
  const differing =
    outline?.valueConflicts.filter(({ code, isIfSame }) => !isIfSame || chosen.get(code) === null) ?? [];
  const shared = conflicts.filter((code) => !withdrawnCodes.includes(code));

  const preview = (): Promise<void> => call('safety.previewMerge', { path, passphrase }).then(setOutline);
  const merge = async (): Promise<void> => {
    const choices = conflicts.map((code) => ({
      code,
      newCode: chosen.get(code) || undefined,
      isWithdrawn: chosen.get(code) === false,
    }));
    setOutline(
      await call('safety.merge', {
        path,
        passphrase,
        choices,
        values: [...sides].map(([key, side]) => ({ key, side })),
      }),
    );
    setMerged(true);
  };
  const action = outline
    ? {
        title: t('Merge'),
        isReady: conflicts.every(isChosen) && differing.every(({ key }) => sides.has(key)),
        run: merge,
      }
    : { title: t('See what it adds'), run: preview };

  return (
    <TaskDialog
      title={t('Merge another workspace')}
      isWide={isChoosing || differing.length > 0}
      onClose={onClose}
      action={isMerged ? undefined : { ...action, cancel: () => call('safety.cancel') }}
    >
      {isMerged ? (
        <Callout tone="good">
          <span role="status">{t('Merged. The other workspace is unchanged.')}</span>
        </Callout>
      ) : (
        <p className="path muted">{path}</p>
      )}
      {!outline && <p>{t('Nothing changes until you have seen what it adds.')}</p>}
      {!outline && isEncrypted && (
        <PassphraseField label={t('Passphrase')} value={passphrase} onChange={setPassphrase} />
      )}
      {outline && <Outline outline={outline} newCodes={chosen} />}
      {isChoosing && (
        <div className="stack tight">
          <h3>{t('Codes in both workspaces')}</h3>
          <p className="muted small">
            {t('They have no session in common, so they may be different people.')}{' '}
            {withdrawnCodes.length > 0 &&
              `${t('Somebody who withdrew here had the code {codes}.', { codes: withdrawnCodes.join(', ') })} `}
            {t('Choose for each.')}
          </p>
          {shared.length > 2 && (
            <div>
              <Button
                onClick={() =>
                  setChosen(new Map([...chosen, ...shared.map((code) => [code, null] as const)]))
                }
              >
                {t('Each code is one person')}
              </Button>
            </div>
          )}
          <div className="scroll dialog-body conflicts">
            {conflicts.map((code) => (
              <Conflict
                key={code}
                code={code}
                hasWithdrawn={withdrawnCodes.includes(code)}
                choice={chosen.get(code)}
                onChange={(choice) => setChosen(new Map(chosen).set(code, choice))}
              />
            ))}
          </div>
        </div>
      )}
      {differing.length > 0 && <ValueChoices conflicts={differing} sides={sides} onChange={setSides} />}
    </TaskDialog>
  );
}
