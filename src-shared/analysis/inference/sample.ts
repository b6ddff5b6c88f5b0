// The values of one outcome that a test can use, and who is left out of it.
import { UserError } from '../../errors.ts';
import { say, type Words } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import type { LeftOut } from './design.ts';
import type { Frame, Measure } from './frame.ts';
import type { Question, TestId } from './question.ts';

export interface Observation {
  participant: string;
  group: number;
  level: number;
  value: number;
  /** What it is related to. */
  x: number;
  /** With the baseline last, if that is one. */
  covariates: number[];
}

export interface Sample {
  observations: Observation[];
  /** People. */
  n: number;
  leftOut: LeftOut[];
  /** The first of the repeated measures has become a covariate. */
  hasBaseline: boolean;
}

/** They need every one of a person's repeated measures. */
const NEEDS_ALL: TestId[] = ['paired-t', 'wilcoxon', 'rm-anova', 'friedman', 'icc'];

export function sampleOf(frame: Frame, outcome: Measure, test: TestId, question: Question): Sample {
  const { cells, within, against, covariates } = frame;
  const hasBaseline = question.covariates.length > covariates.length;
  if (hasBaseline && (!within || !frame.between))
    throw new UserError(
      say`The baseline can be a covariate only where groups are compared over repeated measures.`,
    );
  const leftOut: LeftOut[] = [];
  let people = [...Map.groupBy(range(cells.length), (at) => cells[at].participant)];
  const keep = (reason: Words, kept: (own: number[]) => number[]): void => {
    people = people.map(([code, own]) => [code, kept(own)]);
    const codes = people.flatMap(([code, own]) => (own.length === 0 ? code : []));
    if (codes.length > 0) leftOut.push({ reason, codes });
    people = people.filter(([, own]) => own.length > 0);
  };
  for (const { title, values } of [outcome, ...(against ? [against] : []), ...covariates])
    keep(say`no value of “${title}”`, (own) => own.filter((at) => values[at] !== null));
  if (NEEDS_ALL.includes(test) || question.correction === 'cluster')
    within?.levels.forEach(({ title }, level) =>
      keep(say`no value at “${title}”`, (own) => (own.some((at) => cells[at].level === level) ? own : [])),
    );
  if (hasBaseline)
    keep(say`no value at “${within!.levels[0].title}”`, (own) => (cells[own[0]].level === 0 ? own : []));
  if (hasBaseline || test === 'rmcorr') keep(say`measured only once`, (own) => (own.length > 1 ? own : []));
  const observations = people.flatMap(([participant, own]) =>
    own.slice(Number(hasBaseline)).map((at) => ({
      participant,
      group: cells[at].group,
      level: cells[at].level,
      value: outcome.values[at]!,
      x: against?.values[at] ?? 0,
      covariates: [
        ...covariates.map(({ values }) => values[at]!),
        ...(hasBaseline ? [outcome.values[own[0]]!] : []),
      ],
    })),
  );
  return { observations, n: people.length, leftOut, hasBaseline };
}

/** A category becomes a column of 0 and 1 for each of its levels but the first. */
export function covariateColumns({ covariates }: Frame, { observations }: Sample): number[][] {
  return observations[0].covariates.flatMap((_, at) => {
    const values = observations.map((one) => one.covariates[at]);
    if (!covariates.at(at)?.levels) return [values];
    return [...new Set(values)]
      .sort((a, b) => a - b)
      .slice(1)
      .map((level) => values.map((value) => Number(value === level)));
  });
}
