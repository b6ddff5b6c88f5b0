import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { QUALITY_METHOD, type SessionQuality } from '../../../src-shared/analysis/measures/quality.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { listed, type Words } from '../../../src-shared/messages/message.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { checkableVisits } from '../../../src-shared/study/variables/cohort.ts';
import { percent } from '../../../src-shared/text.ts';
import { Button } from '../../components/controls/Button.tsx';
import { ProgressLine } from '../../components/dialogs/ProgressLine.tsx';
import { Callout } from '../../components/layout/Callout.tsx';
import { VirtualTable } from '../../components/layout/VirtualTable.tsx';
import { Missing } from '../../components/study/badges.tsx';
import { checkQuality, keyOf, qualities } from '../../components/study/usable-shares.ts';
import { t } from '../../i18n.ts';
import { go, hrefOf } from '../../state/route.ts';
import { useStore } from '../../store.ts';
import { JobRunner } from '../../workers/job-runner.ts';

const runner = new JobRunner();

function worstChannelOf({ failedSec }: SessionQuality): ReactNode {
  const worst = Object.entries(failedSec)
    .filter(([, sec]) => sec > 0)
    .sort((a, b) => b[1] - a[1])
    .at(0);
  return worst ? (
    <>
      {worst[0]} <span className="muted">{Math.round(worst[1])} s</span>
    </>
  ) : (
    <Missing />
  );
}

/** The usable share of each session, the worst first. */
export function QualityTable({ sessions }: { sessions: Session[] }): ReactNode {
  const results = useStore(qualities);
  const running = useStore(runner.running);
  const [fault, setFault] = useState<Words | null>(null);
  const visits = checkableVisits(sessions);
  const unchecked = visits.filter((session) => !results.has(keyOf(session)));
  const wanted = unchecked.map(keyOf).join();
  const [hasTried, setTried] = useState(false);
  const start = (signal?: AbortSignal): void => {
    checkQuality(unchecked, runner, signal)
      .then(
        () => setFault(null),
        (error: unknown) => setFault(messageOf(error)),
      )
      .finally(() => setTried(true));
  };
  const startUnasked = useEffectEvent(start);
  useEffect(() => {
    const left = new AbortController();
    if (wanted) startUnasked(left.signal);
    return () => {
      left.abort();
      runner.running.get()?.cancel();
    };
  }, [wanted]);

  if (visits.length === 0) return <p className="muted">{t('No finished session is left to check.')}</p>;
  if (unchecked.length > 0) {
    if (running) return <ProgressLine {...running} />;
    if (!hasTried) return null;
    return (
      <>
        {fault && <Callout tone="error">{t(fault)}</Callout>}
        <div>
          <Button onClick={() => start()}>{t('Check the signal')}</Button>
        </div>
      </>
    );
  }
  const rows = visits
    .map((session) => ({ session, quality: results.get(keyOf(session))! }))
    .sort((a, b) => a.quality.share! - b.quality.share!);
  return (
    <>
      <VirtualTable
        isCompact
        label={t('Signal quality')}
        rows={rows}
        head={
          <>
            <th>{t('Participant')}</th>
            <th>{t('Usable signal')}</th>
            <th title={t('The channel that failed for the most seconds')}>{t('Worst channel')}</th>
            <th>{t('Marked bad')}</th>
          </>
        }
        rowOf={({ session: { id, participant, review }, quality }) => ({
          className: 'opens',
          onClick: () => go('review', id),
          children: (
            <>
              <th scope="row" className="clip">
                <a href={hrefOf('review', id)}>{participant}</a> <span className="muted">#{id}</span>
              </th>
              <td>
                <div className="bars share">
                  <div className="track">
                    <div style={{ width: percent(quality.share!) }} />
                  </div>
                  <span className="value">{percent(quality.share!, 0)}</span>
                </div>
              </td>
              <td>{worstChannelOf(quality)}</td>
              <td>{t(listed(review.badChannels, 2)) || <Missing />}</td>
            </>
          ),
        })}
      />
      <p className="muted small">{t(QUALITY_METHOD)}</p>
    </>
  );
}
