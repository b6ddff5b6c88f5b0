import { ScanSearch } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import {
  acceptance,
  isDeadChannel,
  openSuggestions,
} from '../../../../src-shared/analysis/artefacts/suggest.ts';
import { listed } from '../../../../src-shared/messages/message.ts';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import { canEdit, type ReviewEdit } from '../../../../src-shared/study/review/review.ts';
import { hasEeg, type Annotation, type Session } from '../../../../src-shared/study/session/session.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { call } from '../../../api/client.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { useKeys } from '../../../components/controls/use-keys.ts';
import { ProgressLine } from '../../../components/dialogs/ProgressLine.tsx';
import { t } from '../../../i18n.ts';
import { attempt } from '../../../state/notices.ts';
import { useStore } from '../../../store.ts';
import { JobRunner } from '../../../workers/job-runner.ts';
import { sideTab, suggestion } from '../selection.ts';

const finder = new JobRunner();

interface State {
  /** Null until they have been looked for. */
  open: Annotation[] | null;
  next(): void;
  accept(): void;
  dismiss(): void;
}

/** The keys work whichever tab is showing. */
export function useSuggestions(session: Session, pageSample: number, show: (span: Span) => void): State {
  const [found, setFound] = useState<Annotation[] | null>(null);
  const open = useMemo(() => found && openSuggestions(session, found), [session, found]);
  useEffect(
    () => () => {
      finder.running.get()?.cancel();
      suggestion.set(null);
    },
    [],
  );

  const offer = (one: Annotation | undefined): void => {
    suggestion.set(one ?? null);
    if (one) show(one);
  };
  const offerFirst = (all: Annotation[]): void =>
    offer(all.find(({ startSample }) => startSample >= pageSample) ?? all.at(0));
  const following = (current: Annotation): Annotation | undefined =>
    open?.find((one) => found!.indexOf(one) > found!.indexOf(current)) ??
    open?.find((one) => one !== current);
  const search = async (): Promise<void> => {
    const all = await finder.run({ kind: 'suggest', session });
    setFound(all);
    if (all) offerFirst(openSuggestions(session, all));
  };
  const next = (): void => {
    sideTab.set('annotations');
    const current = suggestion.get();
    if (current) offer(following(current) ?? current);
    else if (open) offerFirst(open);
    else if (!finder.running.get()) attempt(search());
  };
  const answer = (editOf: (one: Annotation) => ReviewEdit): void => {
    const current = suggestion.get();
    if (!current) return;
    offer(following(current));
    if (open?.includes(current)) attempt(call('review.edit', { id: session.id, edits: [editOf(current)] }));
  };
  const accept = (): void => answer((one) => acceptance(session, one));
  const dismiss = (): void => answer((after) => ({ kind: 'dismissal', before: null, after }));
  useKeys(canEdit(session) ? { s: next, a: accept, x: dismiss } : {});
  return { open, next, accept, dismiss };
}

export function Suggestions({
  session,
  open,
  next,
  accept,
  dismiss,
}: State & { session: Session }): ReactNode {
  const current = useStore(suggestion);
  const running = useStore(finder.running);
  if (!canEdit(session) || !hasEeg(session)) return null;
  return (
    <section className="stack tight" aria-label={t('Suggested artefacts')}>
      <h2>
        {t('Suggested artefacts')}{' '}
        {open && (
          <span className="muted small">
            {t('{count, plural, one {# left} other {# left}}', { count: open.length })}
          </span>
        )}
      </h2>
      {running && <ProgressLine {...running} />}
      {current && (
        <>
          <p role="status">
            <strong>{t(current.text)}</strong>{' '}
            {isDeadChannel(session, current)
              ? t('on {channel} for most of the recording. Accepting marks the channel as bad.', {
                  channel: current.channels![0],
                })
              : t('at {time} on {channels}', {
                  time: clockTime(current.startSample / session.sampleRateHz),
                  channels: t(listed(current.channels!, 4)),
                })}
          </p>
          <div className="row">
            <Button look="primary" shortcut="A" onClick={accept}>
              {t('Accept')}
            </Button>
            <Button shortcut="X" onClick={dismiss}>
              {t('Dismiss')}
            </Button>
            <Button look="quiet" shortcut="S" onClick={next}>
              {t('Skip')}
            </Button>
          </div>
        </>
      )}
      {!current && !running && open?.length === 0 && (
        <p className="muted">{t('There are no more suggestions.')}</p>
      )}
      {!current && !running && open?.length !== 0 && (
        <div className="row">
          <span className="muted small grow">
            {t('Blinks, muscle, and flat or railed signal. You decide on each.')}
          </span>
          <Button icon={ScanSearch} shortcut="S" onClick={next}>
            {open ? t('Go on') : t('Find')}
          </Button>
        </div>
      )}
    </section>
  );
}
