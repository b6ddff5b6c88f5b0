import './data-set.css';
import { Download, Table2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { hasHama, trialFormsOf } from '../../../src-shared/study/session/forms.ts';
import { annotationTexts, schemesWithLabels } from '../../../src-shared/study/variables/label-counts.ts';
import {
  conditionsOf,
  countedVisits,
  isExcluded,
  isLevelScheme,
  type Scheme,
  unitOf,
} from '../../../src-shared/study/variables/labels.ts';
import {
  type DataKind,
  dataKindsIn,
  type Session,
  distinctVisits,
} from '../../../src-shared/study/session/session.ts';
import { isStaiScheme, traitFormOf } from '../../../src-shared/study/variables/stai.ts';
import { conditionOf, trialsOf } from '../../../src-shared/study/session/trials.ts';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { Button } from '../../components/controls/Button.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { Select } from '../../components/controls/fields.tsx';
import { DATA_KIND_TITLES, SCHEME_OPTIONS } from '../../components/study/format.ts';
import { CohortButton, ImportButton, VisitButton } from '../../components/study/starters.tsx';
import { Tabs } from '../../components/controls/Tabs.tsx';
import { t } from '../../i18n.ts';
import { createStore, useStore } from '../../store.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { ExportDialog } from '../export/ExportDialog.tsx';
import { AnnotationView } from './AnnotationView.tsx';
import { CohortView } from './CohortView.tsx';
import { ConditionView } from './ConditionView.tsx';
import { LevelView } from './LevelView.tsx';
import { StaiView } from './StaiView.tsx';

const TABS = { trials: t('Trials'), cohort: t('Cohort') };
/** Kept while a row is looked at in Review. */
const view = createStore<{ tab: keyof typeof TABS; scheme?: Scheme; kind?: DataKind }>({
  tab: 'trials',
});

function hasRows(session: Session, scheme: Scheme): boolean {
  if (scheme === 'annotation') return annotationTexts([session], 'all').length > 0;
  if (scheme === 'condition') return conditionsOf(session).length > 0;
  if (isStaiScheme(scheme)) return traitFormOf(session) !== undefined;
  const isAsked =
    unitOf(scheme) === 'session'
      ? hasHama(session)
      : trialFormsOf(session).some(({ form }) => form === 'sam');
  return isAsked && trialsOf(session).length > 0 && conditionOf(session) === null;
}

function rowCountText(sessions: Session[], scheme: Scheme): string {
  if (isLevelScheme(scheme))
    return t('{count, plural, one {# trial} other {# trials}}', { count: sessions.flatMap(trialsOf).length });
  if (scheme !== 'condition')
    return t('{count, plural, one {# session} other {# sessions}}', { count: sessions.length });
  const count = sessions.flatMap(conditionsOf).length;
  return unitOf(scheme, sessions) === 'block'
    ? t('{count, plural, one {# block} other {# blocks}}', { count })
    : t('{count, plural, one {# recording} other {# recordings}}', { count });
}

export function DataSetScreen(): ReactNode {
  const { sessions, settings } = useWorkspace();
  const wanted = useStore(view);
  const [isExporting, setExporting] = useState(false);
  const kinds = dataKindsIn(
    countedVisits(sessions).filter((session) => SCHEME_OPTIONS.some(([one]) => hasRows(session, one))),
  );
  const kind = kinds.find((one) => one === wanted.kind) ?? kinds.at(0);
  if (!kind) {
    const unlabelled = sessions.filter(
      (one) => !isExcluded(one) && one.status !== 'recording' && one.sampleCount > 0,
    );
    const exported = unlabelled.filter(({ dataKind }) => dataKind === dataKindsIn(unlabelled)[0]);
    return (
      <Empty
        icon={Table2}
        title={t('No trials yet')}
        text={t(
          'Each rated situation, STAI form, block, labelled recording or span marked in Review becomes a row here, unless its session is excluded. Record a visit, or bring in sessions that are already made.',
        )}
      >
        <VisitButton />
        <CohortButton />
        <ImportButton look="primary" />
        {exported.length > 0 && (
          <Button icon={Download} onClick={() => setExporting(true)}>
            {t('Export')}
          </Button>
        )}
        {isExporting && exported.length > 0 && (
          <ExportDialog sessions={exported} onClose={() => setExporting(false)} />
        )}
      </Empty>
    );
  }

  const versions = sessions.filter(({ dataKind }) => dataKind === kind);
  const ofKind = distinctVisits(versions);
  const excludedCount = ofKind.filter(isExcluded).length;
  const options = SCHEME_OPTIONS.filter(([one]) =>
    countedVisits(ofKind).some((session) => hasRows(session, one)),
  );
  const labelling = schemesWithLabels(ofKind, settings.hamaBands);
  const [scheme] =
    options.find(([one]) => one === wanted.scheme) ??
    options.find(([one]) => labelling.includes(one)) ??
    options[0];
  const isCohort = wanted.tab === 'cohort';
  const withRows = ofKind.filter((session) => hasRows(session, scheme));
  const shown = isCohort ? countedVisits(ofKind) : withRows.filter((session) => !isExcluded(session));
  const kept = versions.filter((session) => !isExcluded(session));
  // A feature table keeps one montage, which must be that of the sessions in view.
  const featureSessions = isLevelScheme(scheme)
    ? ofKind.filter(
        (session) =>
          (conditionsOf(session).length === 0 && !traitFormOf(session)) || withRows.includes(session),
      )
    : withRows;
  return (
    <div className="screen">
      <header>
        <h1>{t('Data set')}</h1>
        <Tabs
          label={t('View')}
          titles={TABS}
          value={wanted.tab}
          onChange={(tab) => view.set({ ...wanted, tab })}
        />
        <span className="grow" />
        <ImportButton />
        <Button icon={Download} onClick={() => setExporting(true)}>
          {t('Export')}
        </Button>
      </header>
      <div className="row data-set-scope">
        <DataKindBadge kind={kind} />
        <span className="muted grow clip">
          {t('{rows} from {count, plural, one {# participant} other {# participants}}', {
            rows: isCohort
              ? t('{count, plural, one {# session} other {# sessions}}', { count: shown.length })
              : rowCountText(shown, scheme),
            count: new Set(shown.map(({ participant }) => participant)).size,
          })}
          {excludedCount > 0 &&
            `; ${t('{count, plural, one {# session} other {# sessions}} excluded', { count: excludedCount })}`}
        </span>
        {kinds.length > 1 && (
          <Select
            inline
            label={t('Data')}
            value={kind}
            options={kinds.map((one) => [one, DATA_KIND_TITLES[one]])}
            onChange={(one) => view.set({ ...wanted, kind: one })}
          />
        )}
        {!isCohort && options.length > 1 && (
          <Select
            inline
            label={t('Labels')}
            value={scheme}
            options={options}
            onChange={(one) => view.set({ ...wanted, scheme: one })}
          />
        )}
      </div>
      {isExporting && (
        <ExportDialog sessions={kept} featureSessions={featureSessions} onClose={() => setExporting(false)} />
      )}
      {isCohort ? (
        <CohortView sessions={ofKind} bands={settings.hamaBands} />
      ) : isLevelScheme(scheme) ? (
        <LevelView sessions={withRows} scheme={scheme} bands={settings.hamaBands} />
      ) : isStaiScheme(scheme) ? (
        <StaiView sessions={shown} scheme={scheme} />
      ) : scheme === 'condition' ? (
        <ConditionView sessions={shown} />
      ) : (
        <AnnotationView sessions={ofKind} />
      )}
    </div>
  );
}
