// A question, answered from today's data.
import { UserError } from '../../errors.ts';
import { joined, keyOfWords, listed, say, way, type Words } from '../../messages/message.ts';
import { falseDiscovery, holm } from '../../statistics/corrections.ts';
import { SIGNIFICANCE } from '../../statistics/distributions.ts';
import { cronbachAlpha } from '../../statistics/reliability.ts';
import { needAtLeast } from '../../statistics/result.ts';
import { Study } from '../../study/variables/study.ts';
import { studyTable } from '../../study/variables/table.ts';
import { isNarrower } from '../../study/variables/variable.ts';
import { HOLDS_SIMULATED, type ExportRequest, type FeatureExport } from '../measures/feature-export.ts';
import { ROW_FACTORS } from './design.ts';
import { frameOf, type Frame, type Measure } from './frame.ts';
import type { Question, TestId } from './question.ts';
import { runTest, type Tested } from './run-test.ts';
import { sampleOf, type Sample } from './sample.ts';
import { canCluster, scalpClusters, type ScalpClusters } from './scalp.ts';
import { TESTS, testsFor } from './tests.ts';

export interface Finding extends Tested {
  outcome: string;
  test: TestId;
  /** People. */
  n: number;
  /** Over all outcomes. With clusters it is that of its cluster, and 1 outside any. */
  pAdjusted: number | null;
  measure: Measure;
  sample: Sample;
}

export interface Answer {
  /** With its kind of data filled in. */
  question: Question;
  frame: Frame;
  test: TestId;
  /** Those that fit, the usual one first. */
  offered: TestId[];
  /** In the order of the outcomes. Table 1 has none. */
  findings: Finding[];
  clusters: ScalpClusters | null;
  features: FeatureExport | null;
  warnings: Words[];
}

/** With more outcomes, pairs are compared only for the one that is looked at. */
const MAX_CONTRASTED_COUNT = 8;
const FEW_COUNT = 10;

function cronbachFinding(frame: Frame, question: Question): Finding {
  const [measure] = frame.outcomes;
  const sample = sampleOf(frame, measure, 'cronbach', question);
  needAtLeast(sample.n, 3);
  const result = cronbachAlpha(frame.outcomes.map(({ values }) => values.filter((value) => value !== null)));
  return {
    outcome: question.outcome!,
    test: 'cronbach',
    n: sample.n,
    ...result,
    pAdjusted: null,
    measure,
    sample,
  };
}

function checkVariesWithin(
  { within, outcomes: [outcome], against }: Frame,
  study: Study,
  { since }: Question,
): void {
  if (!within || since !== undefined) return;
  const { scope } = ROW_FACTORS.find(({ id }) => id === within.id) ?? study.variable(within.id);
  for (const measure of [outcome, against])
    if (
      measure &&
      isNarrower(scope, measure.scope) &&
      (scope !== 'phase' || within.id === 'phase' || measure.scope === 'participant')
    )
      throw new UserError(
        say`“${measure.title}” is not measured anew for each “${within.title}”, so it cannot change with it.`,
      );
}

/** For clusters, a cell that lacks one outcome lacks all. */
function completeOutcomes({ outcomes }: Frame): Measure[] {
  const usable = outcomes.filter(({ values }) => values.some((value) => value !== null));
  const isWhole = outcomes[0].values.map((_, at) => usable.every(({ values }) => values[at] !== null));
  return usable.map((one) => ({
    ...one,
    values: one.values.map((value, at) => (isWhole[at] ? value : null)),
  }));
}

/** `features` must be there if the question has an extraction. */
export function answerOf(study: Study, asked: Question, features: FeatureExport | null = null): Answer {
  const frame = frameOf(study, asked, features ?? undefined);
  const question = { ...asked, dataKind: frame.table.dataKind };
  const offered = testsFor(frame, question);
  const { test = offered[0], correction } = question;
  if (!offered.includes(test))
    throw new UserError(
      say`${TESTS[test].title} does not fit this question. These do: ${joined(
        offered.map((id) => way(id, TESTS[id].title)),
        ', ',
      )}.`,
    );
  const warnings = [
    ...(question.dataKind === 'simulated'
      ? [say`This is simulated data. It says nothing about real people.`]
      : []),
  ];
  const own = features && {
    ...features,
    warnings: features.warnings.filter((text) => keyOfWords(text) !== keyOfWords(HOLDS_SIMULATED)),
  };
  const answer = { question, frame, test, offered, clusters: null, features: own, warnings };
  if (test === 'describe') return { ...answer, findings: [] };
  if (test === 'cronbach') return { ...answer, findings: [cronbachFinding(frame, question)] };
  checkVariesWithin(frame, study, question);
  const isClustered = correction === 'cluster';
  if (isClustered && !(canCluster(frame, question) && test === offered[0]))
    throw new UserError(
      say`Clusters need one feature over several channels or bands, two groups or two measures or a correlation, the usual test, and no covariates.`,
    );

  const outcomes = isClustered ? completeOutcomes(frame) : frame.outcomes;
  const faults: { id: string; error: UserError }[] = [];
  const findings = outcomes.flatMap((measure): Finding | [] => {
    try {
      const sample = sampleOf(frame, measure, test, question);
      const tested = runTest(frame, measure, sample, test, outcomes.length <= MAX_CONTRASTED_COUNT);
      return { outcome: measure.id, test, n: sample.n, ...tested, pAdjusted: tested.pValue, measure, sample };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      faults.push({ id: measure.id, error });
      return [];
    }
  });
  if (findings.length === 0)
    throw faults.at(0)?.error ?? new UserError(say`Nobody has a value of this outcome.`);
  if (faults.length > 0)
    warnings.push(
      say`Not tested: ${listed(
        faults.map(({ id }) => id),
        4,
      )}. ${faults[0].error.words}`,
    );
  if (findings[0].n < FEW_COUNT)
    warnings.push(
      say`With ${findings[0].n} people, only a large effect can show, and the test’s assumptions cannot be checked.`,
    );
  if (test === 'chi-squared' && offered[0] !== test)
    warnings.push(say`Fewer than 5 people are expected in some cell, so this p is rough.`);
  if (correction === 'none' && findings.length > 1)
    warnings.push(
      say`These ${findings.length} tests are not corrected, so about 1 in 20 will look significant by chance.`,
    );

  const clusters = isClustered
    ? scalpClusters(
        frame,
        findings.map(({ measure }) => measure),
        findings.map(({ sample }) => sample),
        question,
      )
    : null;
  const pValues = findings.map(({ pValue }) => pValue!);
  const adjusted = clusters
    ? findings.map(
        ({ outcome }) => clusters.clusters.find((one) => one.outcomes.includes(outcome))?.pValue ?? 1,
      )
    : correction === 'none'
      ? pValues
      : (correction === 'fdr' ? falseDiscovery : holm)(pValues);
  return { ...answer, clusters, findings: findings.map((one, at) => ({ ...one, pAdjusted: adjusted[at] })) };
}

export const survives = ({ pAdjusted }: Pick<Finding, 'pAdjusted'>): boolean =>
  pAdjusted !== null && pAdjusted < SIGNIFICANCE;

/** The strongest first. */
export function byStrength({ findings }: Answer): Finding[] {
  return findings.toSorted((a, b) => a.pAdjusted! - b.pAdjusted! || a.pValue! - b.pValue!);
}

/** With its post-hoc comparisons, however many outcomes there are. */
export function inDetail({ frame, findings }: Answer, finding: Finding): Finding {
  return findings.length <= MAX_CONTRASTED_COUNT
    ? finding
    : { ...finding, ...runTest(frame, finding.measure, finding.sample, finding.test, true) };
}

/** The job that computes a question's features; null if it has none. */
export function featureRequestOf(
  study: Study,
  { extraction, dataKind, seed }: Question,
): ExportRequest | null {
  return extraction
    ? { extraction, seed, sessions: studyTable(study, 'session', dataKind).sessions, bands: study.bands }
    : null;
}
