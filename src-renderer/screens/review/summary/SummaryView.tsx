import './summary.css';
import { FileDown } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { ESTIMATE_TITLE } from '../../../../src-shared/reports/estimate.ts';
import { groupsOf, RESEARCH_USE } from '../../../../src-shared/reports/sections.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Callout, Warnings } from '../../../components/layout/Callout.tsx';
import { Select } from '../../../components/controls/fields.tsx';
import { ProgressLine } from '../../../components/dialogs/ProgressLine.tsx';
import { t, told, tx } from '../../../i18n.ts';
import { hrefOf } from '../../../state/route.ts';
import { createStore, useStore } from '../../../store.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { NoteEditor } from './NoteEditor.tsx';
import { SaveDialog } from './SaveDialog.tsx';
import { SectionView } from './SectionView.tsx';
import { estimator, measurer, useSummary } from './use-summary.ts';

/** Kept from one session to the next. */
const chosenModel = createStore<number | null>(null);

function FinishedSummary({ session }: { session: Session }): ReactNode {
  const { models } = useWorkspace();
  const chosenId = useStore(chosenModel);
  const modelId = models.some(({ id }) => id === chosenId) ? chosenId : null;
  const [tries, setTries] = useState(0);
  const [isSaving, setSaving] = useState(false);
  const { value: summary, fault, isPending } = useSummary(session, modelId, tries);
  const measuring = useStore(measurer.running);
  const estimating = useStore(estimator.running);
  const sections = summary?.sections.filter((one) => !(one.kind === 'text' && one.isReviewNote)) ?? [];
  // The estimate lies below the fold, so choosing a model would seem to do nothing.
  const isAwaited = useRef(false);
  const hasEstimate = sections.some(({ title }) => title === ESTIMATE_TITLE);
  useEffect(() => {
    if (!hasEstimate || !isAwaited.current) return;
    isAwaited.current = false;
    document
      .querySelector(`.summary section[aria-label="${told(ESTIMATE_TITLE)}"]`)
      ?.scrollIntoView({ block: 'nearest' });
  }, [hasEstimate]);
  return (
    <div className="columns">
      <article className="card stack scroll grow summary" aria-label={t('Summary')} tabIndex={0}>
        {fault && <Callout tone="error">{told(fault)}</Callout>}
        {measuring && <ProgressLine {...measuring} />}
        {!isPending && (fault || !summary) && (
          <div className="row">
            <span className="muted">{t('The summary was not finished.')}</span>
            <Button onClick={() => setTries(tries + 1)}>{t('Try again')}</Button>
          </div>
        )}
        <Warnings warnings={summary?.cautions ?? []} />
        {groupsOf(sections).map((group) => (
          <div key={group[0].title} className={group[0].isNarrow ? 'summary-pair' : undefined}>
            {group.map((section) => (
              <SectionView key={section.title} section={section} />
            ))}
          </div>
        ))}
      </article>
      <aside className="card stack summary-side" aria-label={t('Report')}>
        {models.length > 0 ? (
          <Select<number | null>
            label={t('Model')}
            value={modelId}
            options={[[null, t('No estimate')], ...models.map(({ id, name }) => [id, name] as const)]}
            onChange={(id) => {
              isAwaited.current = true;
              chosenModel.set(id);
            }}
          />
        ) : (
          <p className="muted small">
            {tx('Save a model under <link>Models</link> to add its estimate.', {
              link: (text) => <a href={hrefOf('models')}>{text}</a>,
            })}
          </p>
        )}
        {estimating && <ProgressLine {...estimating} cancel={() => chosenModel.set(null)} />}
        <NoteEditor session={session} />
        <Button look="primary" icon={FileDown} disabled={!summary} onClick={() => setSaving(true)}>
          {t('Save PDF')}
        </Button>
        <p className="muted small">{told(RESEARCH_USE)}</p>
      </aside>
      {isSaving && (
        <SaveDialog session={session} summary={isPending ? null : summary} onClose={() => setSaving(false)} />
      )}
    </div>
  );
}

export function SummaryView({ session }: { session: Session }): ReactNode {
  if (session.status === 'recording')
    return <Callout>{t('The summary appears when this recording has ended.')}</Callout>;
  return <FinishedSummary key={session.id} session={session} />;
}
