import { Download, Table2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { countLevels, LEVELS, RULES, type Scheme } from '../../../src-shared/study/labels.ts';
import { type DataKind, dataKindsIn } from '../../../src-shared/study/session.ts';
import { trialsOf } from '../../../src-shared/study/trials.ts';
import { capitalised, countOf } from '../../../src-shared/text.ts';
import { DataKindBadge, LevelLabel } from '../../components/badges.tsx';
import { Bars } from '../../components/Bars.tsx';
import { Button } from '../../components/Button.tsx';
import { Empty } from '../../components/Empty.tsx';
import { Select } from '../../components/fields.tsx';
import { SCHEME_OPTIONS } from '../../components/format.ts';
import { CohortButton, ImportButton } from '../../components/starters.tsx';
import { RatingPlane } from '../../plots/RatingPlane.tsx';
import { useWorkspace } from '../../state/workspace.ts';
import { ExportDialog } from './ExportDialog.tsx';
import { TrialTable } from './TrialTable.tsx';

export function DataSetScreen(): ReactNode {
  const { sessions, settings } = useWorkspace();
  const [scheme, setScheme] = useState<Scheme>('sam-graded');
  const [wantedKind, setWantedKind] = useState<DataKind | null>(null);
  const [isExporting, setExporting] = useState(false);
  const kinds = dataKindsIn(sessions.filter((session) => trialsOf(session).length > 0));
  const kind = kinds.find((one) => one === wantedKind) ?? kinds.at(0);
  if (!kind) {
    return (
      <Empty
        icon={Table2}
        title="No trials yet"
        text="Each rated situation becomes a row here. Record a visit, or bring in sessions that are already made."
      >
        <CohortButton />
        <ImportButton look="primary" />
      </Empty>
    );
  }

  const ofKind = sessions.filter(({ dataKind }) => dataKind === kind);
  const rows = ofKind.flatMap((session) => trialsOf(session).map((trial) => ({ session, trial })));
  const counts = countLevels(ofKind, scheme, settings.hamaBands);
  const rule = RULES[scheme];
  return (
    <div className="screen">
      <header>
        <h1>Data set</h1>
        <DataKindBadge kind={kind} />
        <span className="muted grow">
          {countOf(rows.length, 'trial')} from{' '}
          {countOf(new Set(rows.map(({ session }) => session.participant)).size, 'participant')}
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
        <Select inline label="Labels" value={scheme} options={SCHEME_OPTIONS} onChange={setScheme} />
        <ImportButton />
        <Button icon={Download} onClick={() => setExporting(true)}>
          Export features
        </Button>
      </header>
      {isExporting && <ExportDialog sessions={ofKind} kind={kind} onClose={() => setExporting(false)} />}
      <div className="columns">
        <div className="card flush scroll grow">
          <TrialTable rows={rows} scheme={scheme} bands={settings.hamaBands} />
        </div>
        <aside className="card flush sections scroll" style={{ flex: 'none', width: 320 }}>
          <section className="stack">
            <h2>{rule.unit === 'phase' ? 'Phases' : 'Sessions'} in each class</h2>
            <Bars
              label="Class counts"
              bars={LEVELS.map((level) => ({
                key: level,
                label: <LevelLabel level={level} />,
                share: counts[level] / Math.max(1, ...Object.values(counts)),
                text: String(counts[level]),
                colour: `var(--level-${level})`,
              }))}
            />
          </section>
          <section className="stack">
            <h2>Trials by rating</h2>
            <RatingPlane
              ratings={rows.flatMap(({ trial }) => trial.rating ?? [])}
              levelOf={rule.unit === 'phase' ? rule.level : undefined}
            />
            {scheme === 'sam' && (
              <p className="muted small">
                The published rule has holes: valence 3 with arousal 8 counts as normal. Use it to compare
                with the literature.
              </p>
            )}
            {scheme === 'sam-graded' && (
              <p className="muted small">Tints show the rule: a worse rating never gets a milder label.</p>
            )}
          </section>
        </aside>
      </div>
    </div>
  );
}
