import { useState, type ReactNode } from 'react';
import type { ReviewEdit } from '../../../src-shared/study/review/review.ts';
import { REVIEW_STATES, type ReviewState as State } from '../../../src-shared/study/session/reviewing.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { Select } from '../../components/controls/fields.tsx';
import { useKeys } from '../../components/controls/use-keys.ts';
import { REVIEW_STATE_TITLES } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { ReasonDialog } from './ReasonDialog.tsx';
import { edit } from './edit.ts';

export function ReviewState({ session }: { session: Session }): ReactNode {
  const { state } = session.review;
  const [isExcluding, setExcluding] = useState(false);
  const moveTo = (after: State): ReviewEdit => ({ kind: 'state', before: state, after });
  useKeys({ r: state === 'recorded' && (() => edit(session, moveTo('reviewed'))) });
  return (
    <>
      <Select
        inline
        label={t('State')}
        value={state}
        options={REVIEW_STATES.map((one) => [one, REVIEW_STATE_TITLES[one]])}
        onChange={(after) => {
          // With the focus, the menu would take the arrows that page through the traces.
          (document.activeElement as HTMLElement | null)?.blur();
          if (after === 'excluded') setExcluding(true);
          else edit(session, moveTo(after));
        }}
      />
      {isExcluding && (
        <ReasonDialog
          session={session}
          title={t('Exclude this session?')}
          action={t('Exclude')}
          edits={[moveTo('excluded')]}
          onClose={() => setExcluding(false)}
        >
          <p>
            {t('It stays in the workspace, but is left out of training, counts and exports of the data set.')}
          </p>
        </ReasonDialog>
      )}
    </>
  );
}
