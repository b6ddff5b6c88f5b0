import { type ReactNode, useState } from 'react';
import {
  type ReviewEdit,
  REVIEW_STATES,
  type ReviewState as State,
} from '../../../src-shared/study/review.ts';
import type { Session } from '../../../src-shared/study/session.ts';
import { Select } from '../../components/fields.tsx';
import { REVIEW_STATE_TITLES } from '../../components/format.ts';
import { useKeys } from '../../components/use-keys.ts';
import { t } from '../../i18n.ts';
import { edit } from './edit.ts';
import { ReasonDialog } from './ReasonDialog.tsx';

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
