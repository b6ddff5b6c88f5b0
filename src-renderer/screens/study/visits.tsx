// How a planned visit is shown and started.
import {
  CalendarClock,
  CircleAlert,
  CircleCheck,
  CircleDashed,
  CircleX,
  Play,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { UserError } from '../../../src-shared/errors.ts';
import type { PlannedVisit } from '../../../src-shared/study/plan/plan.ts';
import type {
  PersonProgress,
  VisitProgress,
  VisitState,
} from '../../../src-shared/study/progress/schedule.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { enteredFor, FIELDS, STAGE_TITLES } from '../../../src-shared/study/variables/roster.ts';
import { percent } from '../../../src-shared/text.ts';
import { call } from '../../api/client.ts';
import { DataKindBadge, Missing } from '../../components/study/badges.tsx';
import { daysText } from '../../components/study/format.ts';
import { useUsableShare } from '../../components/study/usable-shares.ts';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { runningVisit } from '../../state/recorder.ts';
import { go, hrefOf } from '../../state/route.ts';

/** Each has a shape as well as a colour. */
const LOOKS: Record<Exclude<VisitState, 'none'>, { title: string; icon: LucideIcon }> = {
  done: { title: t('Done [visit]'), icon: CircleCheck },
  incomplete: { title: t('Incomplete'), icon: CircleDashed },
  due: { title: t('Due'), icon: Play },
  overdue: { title: t('Overdue'), icon: CircleAlert },
  missed: { title: t('Missed'), icon: CircleX },
  planned: { title: t('Planned'), icon: CalendarClock },
};

/** Below this, a visit is worth a look in Review. */
const POOR_SHARE = 0.5;

let isStarting = false;

/** At once, if the right kind of headset is connected and all is well with it. Otherwise Record opens, with all filled in. */
async function startVisit(
  { person: { code }, isSimulated }: Pick<PersonProgress, 'person' | 'isSimulated'>,
  { name, protocol }: PlannedVisit,
): Promise<void> {
  if (isStarting) return;
  isStarting = true;
  try {
    const status = await call('recording.status');
    if (runningVisit(status)) throw new UserError(t('A visit is being recorded. Finish it first.'));
    if (isSimulated && !status.headset) await call('recording.connect', { device: 'simulator' });
    const isReady = isSimulated
      ? (status.headset?.dataKind ?? 'simulated') === 'simulated'
      : status.headset?.dataKind === 'measured' &&
        !status.outage &&
        (await call('recording.concerns')).length === 0;
    if (!isReady) return go('record', code, name);
    await call('recording.start', { participant: code, protocol, visit: name });
    go('record');
  } finally {
    isStarting = false;
  }
}

function Details({
  session,
  missingCount,
  isOfSimulated,
}: {
  session: Session;
  missingCount: number;
  isOfSimulated: boolean;
}): ReactNode {
  const share = useUsableShare(session);
  return (
    <>
      {share !== null && (
        <span className={share < POOR_SHARE ? 'flag' : 'muted'}>
          {t('{share} usable', { share: percent(share, 0) })}
        </span>
      )}
      {missingCount > 0 && <span className="flag">{t('{count} unanswered', { count: missingCount })}</span>}
      {session.review.paperForms && <span className="muted">{t('From paper')}</span>}
      {!isOfSimulated && <DataKindBadge kind={session.dataKind} />}
    </>
  );
}

/** A visit that took place opens in Review, and one that is due starts. */
export function VisitCell({ of, progress }: { of: PersonProgress; progress: VisitProgress }): ReactNode {
  const { state, session, missingCount, window, visit } = progress;
  if (state === 'none') return <Missing />;
  const { title, icon: Icon } = LOOKS[state];
  const face = (
    <span className="state">
      <Icon />
      {title}
    </span>
  );
  if (session)
    return (
      <a className={`visit ${state}`} href={hrefOf('review', session.id)}>
        {face}
        <Details session={session} missingCount={missingCount} isOfSimulated={of.isSimulated} />
      </a>
    );
  const days = window && state !== 'missed' && <span className="muted">{daysText(window)}</span>;
  if (state === 'missed' || state === 'planned')
    return (
      <span className={`visit ${state}`}>
        {face}
        {days}
      </span>
    );
  return (
    <button
      type="button"
      className={`visit ${state}`}
      title={t('Start {visit} for {code}', { visit: visit.name, code: of.person.code })}
      onClick={() => attempt(startVisit(of, visit))}
    >
      {face}
      {days}
    </button>
  );
}

export function StageBadge({ person, stage }: Pick<PersonProgress, 'person' | 'stage'>): ReactNode {
  const reason = enteredFor(person, FIELDS.reason);
  return (
    stage !== 'enrolled' && (
      <span className="badge" title={reason === null ? undefined : String(reason)}>
        {t(STAGE_TITLES[stage])}
      </span>
    )
  );
}
