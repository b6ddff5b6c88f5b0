import { Columns3, Download, Sigma, Table2, X } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { signalsOf } from '../../../src-shared/analysis/measures/feature-means.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { classAnnotations } from '../../../src-shared/study/session/class-spans.ts';
import {
  dataKindsIn,
  distinctVisits,
  visitOf,
  type DataKind,
  type Session,
} from '../../../src-shared/study/session/session.ts';
import { countedVisits, isExcluded } from '../../../src-shared/study/variables/labels.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import type { TableLevel } from '../../../src-shared/study/variables/table.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Tabs } from '../../components/controls/Tabs.tsx';
import { Select } from '../../components/controls/fields.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { DATA_KIND_TITLES } from '../../components/study/format.ts';
import { CohortButton, ImportButton, VisitButton } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { useStore } from '../../store.ts';
import { ExportDialog } from '../export/ExportDialog.tsx';
import { FeatureExportDialog } from '../export/FeatureExportDialog.tsx';
import { TableDialog } from '../export/TableDialog.tsx';
import { AnnotationView } from './AnnotationView.tsx';
import { CohortView } from './CohortView.tsx';
import { ColumnsDialog } from './ColumnsDialog.tsx';
import { TableView } from './TableView.tsx';
import './data-set.css';
import { changeView, useShown, view, type View } from './view.ts';

const LEVEL_NAMES: Record<TableLevel, string> = {
  participant: t('Participant'),
  session: t('Session'),
  condition: t('Condition'),
  trial: t('Situation'),
  phase: t('Phase'),
};

function Filled({ study, kinds }: { study: Study; kinds: DataKind[] }): ReactNode {
  const wanted = useStore(view);
  const [dialog, setDialog] = useState<'export' | 'table' | 'columns' | 'features' | null>(null);
  const close = (): void => setDialog(null);
  const kind = kinds.find((one) => one === wanted.kind) ?? kinds[0];
  const shown = useShown(study, kind, wanted);
  const { table, levels, columns, rows, filtered } = shown;
  const visits = useMemo(
    () => distinctVisits(study.sessions).filter(({ dataKind }) => dataKind === kind),
    [study, kind],
  );
  const excludedCount = visits.filter(isExcluded).length;
  const hasSpans = visits.some((session) => classAnnotations(session).length > 0);
  const tab = wanted.tab === 'spans' && !hasSpans ? 'table' : wanted.tab;
  const isTable = tab === 'table';
  const inView =
    isTable && filtered.length > 0
      ? [...new Set(rows.flatMap(({ places }) => places.map(({ session }) => session)))]
      : table.sessions;
  /** Both versions of each visit, as the DASPS layout has room for both. */
  const exported = (): Session[] => {
    const kept = new Set(inView.map(visitOf));
    return study.sessions.filter(
      (session) => session.dataKind === kind && kept.has(visitOf(session)) && !isExcluded(session),
    );
  };

  return (
    <div className="screen">
      <header>
        <h1>{t('Data set')}</h1>
        <Tabs<View['tab']>
          label={t('View')}
          titles={
            { table: t('Table'), cohort: t('Cohort'), ...(hasSpans && { spans: t('Spans') }) } as Record<
              View['tab'],
              string
            >
          }
          value={tab}
          onChange={(one) => changeView({ tab: one })}
        />
        <span className="grow" />
        <ImportButton />
        {isTable && (
          <Button icon={Table2} disabled={rows.length === 0} onClick={() => setDialog('table')}>
            {t('Export the table')}
          </Button>
        )}
        <Button icon={Download} disabled={inView.length === 0} onClick={() => setDialog('export')}>
          {t('Export sessions')}
        </Button>
      </header>
      <div className="row data-set-scope">
        <DataKindBadge kind={kind} />
        <span className="muted grow clip" role="status">
          {t('{rows} from {count, plural, one {# participant} other {# participants}}', {
            rows: isTable
              ? t('{count, plural, one {# row} other {# rows}}', { count: rows.length })
              : t('{count, plural, one {# session} other {# sessions}}', { count: inView.length }),
            count: new Set((isTable ? rows : inView).map(({ participant }) => participant)).size,
          })}
          {excludedCount > 0 &&
            `; ${t('{count, plural, one {# session} other {# sessions}} excluded', { count: excludedCount })}`}
        </span>
        {isTable && filtered.length > 0 && (
          <Button
            look="quiet"
            icon={X}
            title={filtered.map(({ title }) => wordAll(title, t)).join(', ')}
            onClick={() => changeView({ filters: new Map() })}
          >
            {t('Clear {count, plural, one {the filter} other {# filters}}', { count: filtered.length })}
          </Button>
        )}
        {kinds.length > 1 && (
          <Select
            inline
            label={t('Data')}
            value={kind}
            options={kinds.map((one) => [one, DATA_KIND_TITLES[one]])}
            onChange={(one) => changeView({ kind: one })}
          />
        )}
        {isTable && (
          <>
            <Select
              inline
              label={t('A row for each')}
              value={table.level}
              options={levels.map((one) => [one, LEVEL_NAMES[one]])}
              onChange={(level) => changeView({ level })}
            />
            <Button icon={Columns3} onClick={() => setDialog('columns')}>
              {t('Columns')}
            </Button>
            <Button icon={Sigma} onClick={() => setDialog('features')}>
              {shown.areFeaturesStale ? t('Compute features again') : t('Add features')}
            </Button>
          </>
        )}
      </div>
      {dialog === 'export' && <ExportDialog sessions={exported()} onClose={close} />}
      {dialog === 'table' && <TableDialog table={table} columns={columns} rows={rows} onClose={close} />}
      {dialog === 'columns' && <ColumnsDialog shown={shown} onClose={close} />}
      {dialog === 'features' && (
        <FeatureExportDialog
          sessions={table.sessions}
          kind={kind}
          onComputed={(result) => changeView({ features: { result, signals: signalsOf(table.sessions) } })}
          onClose={close}
        />
      )}
      {isTable ? (
        <TableView shown={shown} wanted={wanted} />
      ) : tab === 'cohort' ? (
        <CohortView study={study} sessions={visits} />
      ) : (
        <AnnotationView sessions={visits} />
      )}
    </div>
  );
}

export function DataSetScreen(): ReactNode {
  const { study } = useWorkspace();
  const kinds = useMemo(() => dataKindsIn(countedVisits(study.sessions)), [study]);
  if (kinds.length > 0) return <Filled study={study} kinds={kinds} />;
  return (
    <Empty
      isScreen
      icon={Table2}
      title={t('No data yet')}
      text={t(
        'Every session becomes rows here, unless it is excluded. Record a visit, or bring in sessions that are already made.',
      )}
    >
      <VisitButton />
      <CohortButton />
      <ImportButton look="primary" />
    </Empty>
  );
}
