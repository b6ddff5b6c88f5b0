// The values behind an analysis, and its results, as tables for other programs.

import type { Answer } from '../analysis/inference/answer.ts';
import type { Measure } from '../analysis/inference/frame.ts';
import { BASELINE } from '../analysis/inference/question.ts';
import { sampleOf } from '../analysis/inference/sample.ts';
import { channelOf } from '../analysis/inference/scalp.ts';
import type { Cell as CsvCell } from '../csv.ts';
import { english } from '../messages/wording.ts';
import { range } from '../numbers.ts';
import type { TestResult } from '../statistics/result.ts';

type Cells = CsvCell[][];

/** A row for each outcome, person and repeated measure. Only what entered the test is in it. */
export function tidyRows({ frame, findings, test, question }: Answer): Cells {
  const { between, within, against, covariates } = frame;
  const levelOf = (measure: Measure | undefined, value: number): CsvCell =>
    measure?.levels ? english(measure.levels[value]) : value;
  const samples =
    findings.length > 0 && test !== 'cronbach'
      ? findings
      : frame.outcomes.map((measure) => ({ measure, sample: sampleOf(frame, measure, test, question) }));
  const covariateCount = samples.at(0)?.sample.observations.at(0)?.covariates.length ?? 0;
  const head = [
    'participant',
    'data',
    'outcome',
    'channel',
    'band',
    'group',
    'group_number',
    'level',
    'level_number',
    'value',
    'against',
    ...range(covariateCount).map((at) => `covariate_${at + 1}`),
  ];
  const rows = samples.flatMap(({ measure, sample }) =>
    sample.observations.map(({ participant, group, level, value, x, covariates: own }) => [
      participant,
      question.dataKind!,
      measure.id,
      channelOf(measure) || null,
      measure.band ?? null,
      ...(between ? [between.levels[group].name, group + 1] : [null, null]),
      ...(within ? [within.levels[level].name, level + 1] : [null, null]),
      levelOf(measure, value),
      against && x,
      ...own.map((one, at) => levelOf(covariates.at(at), one)),
    ]),
  );
  const used = range(head.length).filter((column) => rows.some((row) => row[column] !== null));
  return [head, ...rows].map((row) => used.map((column) => row[column]));
}

export function codebookRows(answers: readonly Answer[]): Cells {
  const rows = answers.flatMap(
    ({ frame: { between, within, against, covariates, outcomes }, findings }, at) => {
      const measured = (column: string, { id, title, unit, levels }: Measure): CsvCell[] => [
        column,
        id,
        english(title),
        unit ?? null,
        levels?.map(english).join(' | ') ?? null,
      ];
      const factors = Object.entries({ group: between, level: within }).flatMap(([column, factor]) =>
        factor
          ? [
              [
                column,
                factor.id,
                english(factor.title),
                null,
                factor.levels.map(({ name }) => name).join(' | '),
              ],
            ]
          : [],
      );
      return [
        ...outcomes.map((one) => measured('value', one)),
        ...factors,
        ...(against ? [measured('against', against)] : []),
        ...covariates.map((one, number) => measured(`covariate_${number + 1}`, one)),
        ...(findings.at(0)?.sample.hasBaseline
          ? [[`covariate_${covariates.length + 1}`, BASELINE, 'The outcome at the first level', null, null]]
          : []),
      ].map((row) => [`analysis-${at + 1}.csv`, ...row]);
    },
  );
  return [['file', 'column', 'variable', 'title', 'unit', 'levels'], ...rows];
}

/** In full precision. `part` is `test`, or a numbered `term`, `contrast` or `cluster`. */
export function resultRows(answers: readonly Answer[]): Cells {
  const cellsOf = ({
    statistic,
    df,
    pValue,
    effect,
    pAdjusted = null,
  }: TestResult & { pAdjusted?: number | null }): CsvCell[] => [
    statistic,
    ...(Array.isArray(df) ? df : [df, null]),
    pValue,
    pAdjusted,
    effect.name,
    effect.value,
    ...(effect.interval ?? [null, null]),
  ];
  const rows = answers.flatMap(({ findings, clusters, question }, at) =>
    [
      ...findings.flatMap((finding) =>
        [
          ['test', finding.test, finding.n, ...cellsOf(finding)],
          ...(finding.terms ?? []).map((one, number) => [
            `term ${number + 1}`,
            english(one.term),
            finding.n,
            ...cellsOf(one),
          ]),
          ...(finding.contrasts ?? []).map((one, number) => [
            `contrast ${number + 1}`,
            english(one.contrast),
            finding.n,
            ...cellsOf(one),
          ]),
        ].map((row) => [finding.outcome, ...row]),
      ),
      ...(clusters?.clusters ?? []).map(({ mass, pValue, channels, bands }, number) => [
        'all',
        `cluster ${number + 1}`,
        [...channels, ...bands].join(' '),
        clusters!.n,
        mass,
        null,
        null,
        null,
        pValue,
        null,
        null,
        null,
        null,
      ]),
    ].map((row) => [at + 1, question.dataKind!, ...row]),
  );
  return [
    [
      'analysis',
      'data',
      'outcome',
      'part',
      'name',
      'n',
      'statistic',
      'df1',
      'df2',
      'p',
      'p_adjusted',
      'effect_name',
      'effect',
      'low',
      'high',
    ],
    ...rows,
  ];
}
