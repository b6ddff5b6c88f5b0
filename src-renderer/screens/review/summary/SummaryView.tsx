import { FileDown } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import {
  isRightToLeft,
  LANGUAGE_NAMES,
  PARTICIPANT_LANGUAGES,
  type Language,
} from '../../../../src-shared/messages/languages.ts';
import { word, wordAll, type Voice } from '../../../../src-shared/messages/wording.ts';
import { ESTIMATE_TITLE } from '../../../../src-shared/reports/estimate.ts';
import { groupsOf, RESEARCH_USE } from '../../../../src-shared/reports/sections.ts';
import { sessionFileName } from '../../../../src-shared/study/session/file-name.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Select } from '../../../components/controls/fields.tsx';
import { ProgressLine } from '../../../components/dialogs/ProgressLine.tsx';
import { Callout, Warnings } from '../../../components/layout/Callout.tsx';
import { t, voiceOf, windowVoice } from '../../../i18n.ts';
import { useHelpPage } from '../../../state/help.ts';
import { attempt } from '../../../state/notices.ts';
import { hrefOf } from '../../../state/route.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { createStore, useStore } from '../../../store.ts';
import { NoteEditor } from './NoteEditor.tsx';
import { SaveDialog } from './SaveDialog.tsx';
import { SectionView } from './SectionView.tsx';
import './summary.css';
import { estimator, measurer, useSummary } from './use-summary.ts';

/** Kept from one session to the next. */
const chosenModel = createStore<number | null>(null);

/** Null for the window's own. */
const chosenVoice = createStore<Voice | null>(null);

function FinishedSummary({ session }: { session: Session }): ReactNode {
  const { models } = useWorkspace();
  const chosenId = useStore(chosenModel);
  const modelId = models.some(({ id }) => id === chosenId) ? chosenId : null;
  const [tries, setTries] = useState(0);
  const [isSaving, setSaving] = useState(false);
  const { value: summary, fault, isPending } = useSummary(session, modelId, tries);
  const measuring = useStore(measurer.running);
  const estimating = useStore(estimator.running);
  const voice = useStore(chosenVoice) ?? windowVoice();
  const worded = wordAll(summary, (one) => word(one, voice));
  const estimateTitle = word(ESTIMATE_TITLE, voice);
  const sections = worded?.sections.filter((one) => !(one.kind === 'text' && one.isReviewNote)) ?? [];
  // The estimate lies below the fold, so choosing a model would seem to do nothing.
  const isAwaited = useRef(false);
  const hasEstimate = sections.some(({ title }) => title === estimateTitle);
  useEffect(() => {
    if (!hasEstimate || !isAwaited.current) return;
    isAwaited.current = false;
    document
      .querySelector(`.summary section[aria-label="${estimateTitle}"]`)
      ?.scrollIntoView({ block: 'nearest' });
  }, [hasEstimate, estimateTitle]);
  return (
    <div className="columns">
      <article
        className="card stack scroll grow summary"
        aria-label={t('Summary')}
        tabIndex={0}
        lang={voice.language}
        dir={isRightToLeft(voice.language) ? 'rtl' : 'ltr'}
      >
        {fault && <Callout tone="error">{t(fault)}</Callout>}
        {measuring && <ProgressLine {...measuring} />}
        {!isPending && (fault || !summary) && (
          <div className="row">
            <span className="muted">{t('The summary was not finished.')}</span>
            <Button onClick={() => setTries(tries + 1)}>{t('Try again')}</Button>
          </div>
        )}
        <Warnings warnings={worded?.cautions ?? []} />
        {groupsOf(sections).map((group) => (
          <div key={group[0].title} className={group[0].isNarrow ? 'summary-pair' : undefined}>
            {group.map((section) => (
              <SectionView key={section.title} section={section} voice={voice} />
            ))}
          </div>
        ))}
      </article>
      <aside className="card stack summary-side" aria-label={t('Note and PDF')}>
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
            {t('Save a model under <link>Models</link> to add its estimate.', {
              link: (text) => <a href={hrefOf('models')}>{text}</a>,
            })}
          </p>
        )}
        {estimating && <ProgressLine {...estimating} cancel={() => chosenModel.set(null)} />}
        <Select<Language>
          label={t('Language of the summary')}
          value={voice.language}
          options={PARTICIPANT_LANGUAGES.map((one) => [one, LANGUAGE_NAMES[one]] as const)}
          onChange={(one) => attempt(voiceOf(one).then(chosenVoice.set))}
        />
        <NoteEditor session={session} />
        <Button look="primary" icon={FileDown} disabled={!summary} onClick={() => setSaving(true)}>
          {t('Save PDF')}
        </Button>
        <p className="muted small">{t(RESEARCH_USE)}</p>
      </aside>
      {isSaving && (
        <SaveDialog
          firstName={`${sessionFileName(session)}_report`}
          language={voice.language}
          summary={isPending ? null : summary}
          onClose={() => setSaving(false)}
        />
      )}
    </div>
  );
}

export function SummaryView({ session }: { session: Session }): ReactNode {
  useHelpPage('reference/report.md');
  if (session.status === 'recording')
    return <Callout>{t('The summary appears when this recording has ended.')}</Callout>;
  return <FinishedSummary key={session.id} session={session} />;
}
