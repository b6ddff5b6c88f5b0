import { Download, Table2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { isLevelScheme, type Scheme, schemesWithLabels } from '../../../src-shared/study/labels.ts';
import { type DataKind, dataKindsIn } from '../../../src-shared/study/session.ts';
import { conditionOf, trialsOf } from '../../../src-shared/study/trials.ts';
import { capitalised, countOf } from '../../../src-shared/text.ts';
import { DataKindBadge } from '../../components/badges.tsx';
import { Button } from '../../components/Button.tsx';
import { Empty } from '../../components/Empty.tsx';
import { Select } from '../../components/fields.tsx';
import { SCHEME_OPTIONS } from '../../components/format.ts';
import { CohortButton, ImportButton } from '../../components/starters.tsx';
import { useWorkspace } from '../../state/workspace.ts';
import { ConditionView } from './ConditionView.tsx';
import { ExportDialog } from './ExportDialog.tsx';
import { LevelView } from './LevelView.tsx';

export function DataSetScreen(): ReactNode {
  const { sessions, settings } = useWorkspace();
  const [wantedScheme, setScheme] = useState<Scheme | null>(null);
  const [wantedKind, setWantedKind] = useState<DataKind | null>(null);
  const [isExporting, setExporting] = useState(false);
  const kinds = dataKindsIn(sessions.filter((session) => trialsOf(session).length > 0));
  const kind = kinds.find((one) => one === wantedKind) ?? kinds.at(0);
  if (!kind) {
    return (
      <Empty
        icon={Table2}
        title="No trials yet"
        text="Each rated situation or labelled recording becomes a row here. Record a visit, or bring in sessions that are already made."
      >
        <CohortButton />
        <ImportButton look="primary" />
      </Empty>
    );
  }

  const ofKind = sessions.filter(({ dataKind }) => dataKind === kind);
  const imported = ofKind.filter((session) => conditionOf(session) !== null);
  const visits = ofKind.filter((session) => conditionOf(session) === null && trialsOf(session).length > 0);
  const options = SCHEME_OPTIONS.filter(
    ([one]) => one !== 'annotation' && (one === 'condition' ? imported : visits).length > 0,
  );
  const isOnlyCondition = schemesWithLabels(ofKind, settings.hamaBands)[0] === 'condition';
  const scheme =
    options.find(([one]) => one === wantedScheme)?.[0] ?? (isOnlyCondition ? 'condition' : 'sam-graded');
  const shown = scheme === 'condition' ? imported : visits;
  // A feature table keeps one montage, which must be that of the sessions in view.
  const featureSessions =
    scheme === 'condition' ? imported : ofKind.filter((session) => conditionOf(session) === null);
  return (
    <div className="screen">
      <header>
        <h1>Data set</h1>
        <DataKindBadge kind={kind} />
        <span className="muted grow">
          {countOf(shown.flatMap(trialsOf).length, scheme === 'condition' ? 'recording' : 'trial')} from{' '}
          {countOf(new Set(shown.map(({ participant }) => participant)).size, 'participant')}
        </span>
        {kinds.length > 1 && (
          <Select
            inline
            label="Data"
            value={kind}
            options={kinds.map((one) => [one, capitalised(one)])}
            onChange={setWantedKind}
          />
        )}
        {options.length > 1 && (
          <Select inline label="Labels" value={scheme} options={options} onChange={setScheme} />
        )}
        <ImportButton />
        <Button icon={Download} onClick={() => setExporting(true)}>
          Export
        </Button>
      </header>
      {isExporting && (
        <ExportDialog
          sessions={ofKind}
          featureSessions={featureSessions}
          onClose={() => setExporting(false)}
        />
      )}
      {!isLevelScheme(scheme) ? (
        <ConditionView sessions={shown} />
      ) : (
        <LevelView sessions={shown} scheme={scheme} bands={settings.hamaBands} />
      )}
    </div>
  );
}
