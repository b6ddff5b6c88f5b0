// A person's group, and the showing and hiding of all of them.
import { Dices, Eye, EyeOff } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { UserError } from '../../../src-shared/errors.ts';
import type { PersonProgress } from '../../../src-shared/study/progress/schedule.ts';
import { keyOfDeclared } from '../../../src-shared/study/variables/entered.ts';
import { isAllocated } from '../../../src-shared/study/variables/roster.ts';
import type { Value } from '../../../src-shared/study/variables/variable.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { TextField } from '../../components/controls/fields.tsx';
import { FormDialog } from '../../components/dialogs/FormDialog.tsx';
import { Facts } from '../../components/layout/Facts.tsx';
import { Missing } from '../../components/study/badges.tsx';
import { t } from '../../i18n.ts';
import { notify } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';

function AllocateDialog({
  progress: { person },
  onClose,
}: {
  progress: PersonProgress;
  onClose(): void;
}): ReactNode {
  const { study, roster } = useWorkspace();
  const { code } = person;
  const strata = roster.variables.filter(({ id }) => roster.plan!.allocation!.strata.includes(id));
  const allocate = async (): Promise<void> => {
    const { group } = await call('study.allocate', { code });
    notify(
      group === null
        ? t('{code} is allocated. The groups are hidden.', { code })
        : t('{code} is in the group {group}.', { code, group }),
    );
  };
  const valueOf = (id: string): Value | null => {
    const variable = study.variables.find(({ key }) => key === keyOfDeclared(id));
    return variable ? study.valueFor(variable, { participant: code }) : null;
  };
  return (
    <FormDialog
      title={t('Allocate {code}', { code })}
      action={t('Draw the group')}
      onSubmit={allocate}
      onClose={onClose}
    >
      <p>{t('Their group is drawn by chance, once. It cannot be drawn again or changed.')}</p>
      {strata.length > 0 && (
        <Facts facts={strata.map(({ id, title }) => [title, valueOf(id) ?? <Missing key={id} />])} />
      )}
    </FormDialog>
  );
}

export function GroupOf({ progress }: { progress: PersonProgress }): ReactNode {
  const { plan } = useWorkspace().roster;
  const [isAsking, setAsking] = useState(false);
  const { group, person, stage, isInStudy } = progress;
  if (group !== null) return <bdi>{group}</bdi>;
  if (isAllocated(person)) return <span className="muted">{t('Hidden')}</span>;
  if (!plan?.allocation || stage !== 'enrolled' || !isInStudy) return <Missing />;
  return (
    <>
      <Button
        className="in-line"
        icon={Dices}
        aria-label={t('Allocate {code}', { code: person.code })}
        onClick={() => setAsking(true)}
      >
        {t('Allocate')}
      </Button>
      {isAsking && <AllocateDialog progress={progress} onClose={() => setAsking(false)} />}
    </>
  );
}

function BlindingDialog({ onClose }: { onClose(): void }): ReactNode {
  const { areGroupsHidden, hasPassphrase } = useWorkspace().roster;
  const [isShowing] = useState(areGroupsHidden);
  const [passphrase, setPassphrase] = useState('');
  const [again, setAgain] = useState('');
  const hide = async (): Promise<void> => {
    if (passphrase !== again) throw new UserError(t('The two passphrases differ.'));
    await call('study.hideGroups', { passphrase: passphrase || undefined });
  };
  return isShowing ? (
    <FormDialog
      title={t('Show groups')}
      action={t('Show groups')}
      onSubmit={() => call('study.showGroups', { passphrase })}
      onClose={onClose}
    >
      <p>
        {t(
          'Not for somebody who rates participants. The groups stay in sight until you hide them or close Stillwave.',
        )}
      </p>
      {hasPassphrase && (
        <TextField type="password" label={t('Passphrase')} value={passphrase} onChange={setPassphrase} />
      )}
    </FormDialog>
  ) : (
    <FormDialog title={t('Hide groups')} action={t('Hide groups')} onSubmit={hide} onClose={onClose}>
      <p>{t('No screen, report or export then tells who is in which group.')}</p>
      <p className="muted small">
        {hasPassphrase
          ? t('Leave these empty to keep the passphrase.')
          : t(
              'With a passphrase, only those who know it can show them again. Keep it safe: Stillwave cannot reset it.',
            )}
      </p>
      <div className="halves">
        <TextField type="password" label={t('New passphrase')} value={passphrase} onChange={setPassphrase} />
        <TextField type="password" label={t('The same again')} value={again} onChange={setAgain} />
      </div>
    </FormDialog>
  );
}

export function BlindingButton(): ReactNode {
  const { areGroupsHidden } = useWorkspace().roster;
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      <Button
        className="in-line push"
        look="quiet"
        icon={areGroupsHidden ? Eye : EyeOff}
        onClick={() => setAsking(true)}
      >
        {areGroupsHidden ? t('Show groups') : t('Hide groups')}
      </Button>
      {isAsking && <BlindingDialog onClose={() => setAsking(false)} />}
    </>
  );
}
