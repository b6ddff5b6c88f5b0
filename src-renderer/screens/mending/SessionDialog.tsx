import { Table2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type Overlay, overlaySchema } from '../../../src-shared/api/import.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { conditionOf } from '../../../src-shared/study/session/trials.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Tabs } from '../../components/controls/Tabs.tsx';
import { t } from '../../i18n.ts';
import { chooseFile } from '../../state/choose-file.ts';
import { attempt } from '../../state/notices.ts';
import { go } from '../../state/route.ts';
import { NO_OVERLAY, OverlayFields } from '../import/OverlayFields.tsx';
import { CodeField } from './CodeField.tsx';
import { type Wanted, MendDialog } from './MendDialog.tsx';

const WAYS = {
  move: t('Participant'),
  lay: t('Phases and ratings'),
  name: t('Electrodes'),
  remove: t('Remove'),
};

/** Everything about a session that its review cannot put right. */
export function SessionDialog({ session, onClose }: { session: Session; onClose(): void }): ReactNode {
  const { id, channels } = session;
  const [way, setWay] = useState<keyof typeof WAYS>('move');
  const [code, setCode] = useState('');
  const [laid, setLaid] = useState<Partial<Overlay>>(NO_OVERLAY);
  const [ratings, setRatings] = useState<string>();
  const [typedLabel, setLabel] = useState('');
  const [names, setNames] = useState(channels);

  const overlay = overlaySchema.safeParse(laid).data;
  const label = typedLabel.trim() || undefined;
  const isLaid = laid.protocol ? overlay : (ratings ?? label);
  const isNamed = names.every((name) => name.trim()) && names.some((name, at) => name !== channels[at]);
  const ways: Record<typeof way, [action: string, wanted: Wanted | null]> = {
    move: [t('Move the session'), code.trim() ? ['mend.move', { id, code }] : null],
    lay: [t('Save'), isLaid ? ['mend.amend', { id, overlay, ratings, label }] : null],
    name: [t('Save'), isNamed ? ['mend.amend', { id, names }] : null],
    remove: [t('Put it in the bin'), ['mend.remove', { id }]],
  };
  const chooseTable = async (): Promise<void> => setRatings((await chooseFile('import-table')) ?? undefined);
  return (
    <MendDialog
      title={t('Put this session right')}
      action={ways[way][0]}
      isDanger={way === 'remove'}
      wanted={ways[way][1]}
      onDone={() => way === 'remove' && go('review')}
      onClose={onClose}
    >
      <Tabs label={t('What is wrong')} titles={WAYS} value={way} onChange={setWay} />
      {way === 'move' && (
        <CodeField offersKnown label={t('Whose session it is')} value={code} onChange={setCode} />
      )}
      {way === 'lay' && !session.isImported && (
        <p>{t('This session was recorded with its phases. Correct its answers beside the traces.')}</p>
      )}
      {way === 'lay' && session.isImported && (
        <>
          <OverlayFields laid={laid} onChange={setLaid} />
          <div className="halves">
            <div className="field">
              <span className="label">{t('Ratings')}</span>
              <Button icon={Table2} title={ratings} onClick={() => attempt(chooseTable())}>
                <span className="clip">{ratings?.split(/[/\\]/).at(-1) ?? t('Choose a table')}</span>
              </Button>
            </div>
            <label className="field">
              <span className="label">{t('One label for all of it')}</span>
              <input
                maxLength={60}
                placeholder={conditionOf(session) ?? ''}
                value={typedLabel}
                onChange={({ target }) => setLabel(target.value)}
              />
            </label>
          </div>
        </>
      )}
      {way === 'name' && (
        <>
          <p className="muted small">
            {t('With 10-20 names such as F3, scalp maps and asymmetry work too.')}
          </p>
          <div className="mend-names">
            {channels.map((name, at) => (
              <label key={t(name)} className="field">
                <span className="label clip">{t(name)}</span>
                <input
                  aria-label={t('Electrode of {name}', { name })}
                  spellCheck={false}
                  maxLength={40}
                  value={t(names[at])}
                  onChange={({ target }) => setNames(names.with(at, target.value))}
                />
              </label>
            ))}
          </div>
        </>
      )}
      {way === 'remove' && (
        <p>
          {t(
            'It leaves every list, count, export and training. This is not a withdrawal: its file can be imported again.',
          )}
        </p>
      )}
    </MendDialog>
  );
}
