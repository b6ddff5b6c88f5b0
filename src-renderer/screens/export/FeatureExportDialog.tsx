import { Download } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { DEFAULT_SEED } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import type { Extraction } from '../../../src-shared/analysis/extraction/extraction.ts';
import { columnLines, tableLines } from '../../../src-shared/analysis/measures/feature-csv.ts';
import type { FeatureExport } from '../../../src-shared/analysis/measures/feature-export.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { featureSchema } from '../../../src-shared/features/registry.ts';
import { isWords, type Words } from '../../../src-shared/messages/message.ts';
import type { DataKind, Session } from '../../../src-shared/study/session/session.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Select } from '../../components/controls/fields.tsx';
import { CloseFooter, Dialog } from '../../components/dialogs/Dialog.tsx';
import { ProgressLine } from '../../components/dialogs/ProgressLine.tsx';
import { Callout, Warnings } from '../../components/layout/Callout.tsx';
import { useClasses } from '../../components/pickers/ClassPicker.tsx';
import { CleaningPicker } from '../../components/pickers/CleaningPicker.tsx';
import { FeaturePicker } from '../../components/pickers/FeaturePicker.tsx';
import { sessionCountText } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { downloadCsv } from '../../state/download.ts';
import { useHelpPage } from '../../state/help.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { createStore, useStore } from '../../store.ts';
import { JobRunner } from '../../workers/job-runner.ts';

const runner = new JobRunner();
const choices = createStore<Extraction>({
  rawCleaning: [],
  cleaning: [],
  epochSec: 1,
  features: [featureSchema.parse({ id: 'band-power' })],
});

interface Props {
  sessions: Session[];
  kind: DataKind;
  /** With it, the features are handed over and not saved. */
  onComputed?(result: FeatureExport): void;
  onClose(): void;
}

export function FeatureExportDialog({ sessions, kind, onComputed, onClose }: Props): ReactNode {
  useHelpPage('reference/features.md');
  const { bands, roster } = useWorkspace().study;
  const { classes } = useClasses(sessions);
  const extraction = useStore(choices);
  const running = useStore(runner.running);
  const [outcome, setOutcome] = useState<FeatureExport | Words | null>(null);
  useEffect(() => () => runner.running.get()?.cancel(), []);
  const change = (changes: Partial<Extraction>): void => {
    choices.set({ ...extraction, ...changes });
    setOutcome(null);
  };
  const compute = (): void =>
    void runner
      .run({
        kind: 'features',
        request: {
          extraction,
          sessions,
          bands,
          roster,
          withVariables: true,
          seed: DEFAULT_SEED,
          areNamed: sessions.length === 1,
          classes,
        },
      })
      .then(
        (result) => {
          setOutcome(result);
          if (result) onComputed?.(result);
        },
        (error: unknown) => setOutcome(messageOf(error)),
      );
  const name = kind === 'measured' ? 'features' : `features-${kind}`;

  return (
    <Dialog
      title={
        onComputed
          ? t('Add features as columns')
          : t('Export features of {sessions}', { sessions: sessionCountText(sessions.length, kind) })
      }
      isWide
      onClose={onClose}
    >
      <div className="stack scroll dialog-body" inert={running !== null}>
        <div className="row">
          <p className="muted grow">
            {onComputed
              ? t('Each row gets the mean over its epochs.')
              : t('A CSV row per epoch, with its participant, trial, phase, ratings and labels.')}
          </p>
          <Select
            inline
            label={t('Epoch')}
            value={extraction.epochSec}
            options={[1, 2, 5, 15].map((sec) => [sec, `${sec} s`])}
            onChange={(epochSec) => change({ epochSec })}
          />
        </div>
        <h3>{t('Clean the signal first')}</h3>
        <CleaningPicker steps={extraction.cleaning} onChange={(cleaning) => change({ cleaning })} />
        <hr />
        <FeaturePicker features={extraction.features} onChange={(features) => change({ features })} />
      </div>
      {isWords(outcome) ? (
        <Callout tone="error">{t(outcome)}</Callout>
      ) : (
        outcome && <Warnings warnings={outcome.warnings} />
      )}
      {running ? (
        <ProgressLine {...running} />
      ) : outcome && !isWords(outcome) && onComputed ? (
        <CloseFooter title={t('Done')} onClose={onClose} />
      ) : outcome && !isWords(outcome) ? (
        <footer>
          <span className="grow" role="status">
            {t(
              '{rowCount, plural, one {# row} other {# rows}} of {featureCount, plural, one {# feature} other {# features}}',
              { rowCount: outcome.rows.length, featureCount: outcome.columns.length },
            )}
          </span>
          <Button onClick={onClose}>{t('Close')}</Button>
          <Button icon={Download} onClick={() => downloadCsv(`${name}-units`, columnLines(outcome))}>
            {t('Save the units')}
          </Button>
          <Button
            look="primary"
            icon={Download}
            autoFocus
            onClick={() => downloadCsv(name, tableLines(outcome))}
          >
            {t('Save the table')}
          </Button>
        </footer>
      ) : (
        <footer>
          <Button onClick={onClose}>{t('Cancel')}</Button>
          <Button look="primary" disabled={extraction.features.length === 0} onClick={compute}>
            {t('Compute')}
          </Button>
        </footer>
      )}
    </Dialog>
  );
}
