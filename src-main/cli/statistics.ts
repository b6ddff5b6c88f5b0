import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { parseHTML } from 'linkedom';
import {
  answerOf,
  byStrength,
  featureRequestOf,
  inDetail,
  type Answer,
} from '../../src-shared/analysis/inference/answer.ts';
import { designOf } from '../../src-shared/analysis/inference/design.ts';
import { isVariable } from '../../src-shared/analysis/inference/frame.ts';
import { inPaperOrder, isStale, keptOf } from '../../src-shared/analysis/inference/keeping.ts';
import {
  BASELINE,
  questionSchema,
  SPECTRUM,
  type KeptAnalysis,
  type Question,
} from '../../src-shared/analysis/inference/question.ts';
import {
  answerTitle,
  effectSentence,
  leftOutOf,
  leftOutSentence,
  overviewSentence,
  testSentence,
} from '../../src-shared/analysis/inference/sentences.ts';
import {
  detailTables,
  outcomesTable,
  tableOne,
  type ResultTable,
} from '../../src-shared/analysis/inference/tables.ts';
import { TESTS } from '../../src-shared/analysis/inference/tests.ts';
import { servicesThrough } from '../../src-shared/api/job-services.ts';
import { FIGURE_FORMATS } from '../../src-shared/api/statistics.ts';
import { UserError } from '../../src-shared/errors.ts';
import { featureSchema, type FeatureSettings } from '../../src-shared/features/registry.ts';
import { svgFile } from '../../src-shared/figures/figure.ts';
import { peopleFigures } from '../../src-shared/figures/people-figures.ts';
import { scalpFigures } from '../../src-shared/figures/scalp-figures.ts';
import { joined, type Words } from '../../src-shared/messages/message.ts';
import { english, wordAll } from '../../src-shared/messages/wording.ts';
import { paperOf } from '../../src-shared/paper/write-up.ts';
import { DATA_KINDS, dataKindsIn, type DataKind } from '../../src-shared/study/session/session.ts';
import { Study } from '../../src-shared/study/variables/study.ts';
import { SCOPES } from '../../src-shared/study/variables/variable.ts';
import { validate } from '../../src-shared/validate.ts';
import type { Core } from '../core.ts';
import { fileError } from '../formats/files.ts';
import { print, table, warn } from './command.ts';
import { extractionOf, type FeatureOptions } from './feature-options.ts';
import { writeOutput } from './json-file.ts';
import { runInThread } from './run-job.ts';
import { studyIn } from './study.ts';

export interface StatsOptions
  extends
    FeatureOptions,
    Partial<
      Pick<
        Question,
        'outcome' | 'between' | 'within' | 'since' | 'against' | 'covariates' | 'only' | 'test' | 'correction'
      >
    > {
  average?: boolean;
  permutations?: number;
  spectrum?: boolean;
  data?: DataKind;
  figures?: string;
  force?: boolean;
  analysis?: number;
}

export interface WriteUpOptions {
  out: string;
  analyses?: number[];
  force?: boolean;
}

const blankPage = (): unknown => (parseHTML('<html></html>') as { document: unknown }).document;

/** The feature that a column's name begins with, with its usual settings. */
function featureNamed(column: string): FeatureSettings[] {
  const [start] = column.split('.');
  const settings = [{ id: start }, { id: start.replace(/^log-/, ''), log: true }]
    .map((one) => featureSchema.safeParse(one).data)
    .find(Boolean);
  return settings ? [settings] : [];
}

function questionOf(study: Study, options: StatsOptions): Question {
  const {
    between,
    since,
    against,
    covariates,
    only,
    test,
    correction,
    seed,
    spectrum,
    outcome = spectrum ? '*' : undefined,
  } = options;
  const columns = [outcome, against, since, ...(covariates ?? [])].filter(
    (id) => id !== undefined && id !== BASELINE && !isVariable(study, id),
  ) as string[];
  const features = spectrum
    ? [SPECTRUM]
    : (options.features ?? [
        ...new Map(columns.flatMap(featureNamed).map((one) => [JSON.stringify(one), one])).values(),
      ]);
  // Within people, by the narrowest rows that both numbers have.
  const scopes = [outcome, against].map((id) =>
    id !== undefined && isVariable(study, id) ? study.variable(id).scope : 'phase',
  );
  const { within = test === 'rmcorr' ? SCOPES.slice(1).find((scope) => scopes.includes(scope)) : undefined } =
    options;
  return validate(questionSchema, {
    outcome,
    between,
    within,
    since,
    against,
    covariates,
    only,
    test,
    correction,
    seed,
    isAveraged: options.average,
    permutationCount: options.permutations,
    dataKind: options.data,
    extraction:
      features.length > 0 && columns.length > 0 ? extractionOf(features, options).extraction : undefined,
  });
}

async function answered(core: Core, study: Study, question: Question): Promise<Answer & { id: number }> {
  // What can be refused without the signal is refused before it is read.
  const request = designOf(study, question) && featureRequestOf(study, question);
  const answer = answerOf(
    study,
    question,
    request && (await runInThread({ kind: 'features', request }, servicesThrough(core.call))),
  );
  return { ...answer, ...(await core.call('analyses.keep', await keptOf(study, answer))) };
}

function keptWith(kept: readonly KeptAnalysis[], id: number): KeptAnalysis {
  const found = kept.find((one) => one.id === id);
  if (!found) throw new UserError(`There is no analysis ${id} in this workspace.`);
  return found;
}

const tableText = ({ title, head, rows, note }: ResultTable): Words =>
  joined([title, table(wordAll(head), rows), note], '\n');

function answerText(answer: Answer): Words {
  const ordered = byStrength(answer);
  const lead = ordered.length > 0 ? inDetail(answer, ordered[0]) : undefined;
  const { title, reason } = TESTS[answer.test];
  const tables = lead
    ? [...detailTables(answer, lead), ...(ordered.length > 1 ? [outcomesTable(answer, ordered)] : [])]
    : [tableOne(answer.frame)];
  const sentences = [
    answerTitle(answer),
    ordered.length > 1 && overviewSentence(answer),
    lead && effectSentence(answer, lead),
    lead && testSentence(answer, lead),
    leftOutSentence(leftOutOf(answer, lead), true),
    joined([title, reason], ': '),
  ];
  return joined([joined(sentences, '\n'), ...tables.map(tableText)], '\n\n');
}

function answerJson(answer: Answer & { id: number }, warnings: Words[]): object {
  const { id, question, frame, test, offered, findings, clusters } = answer;
  return {
    analysis: id,
    dataKind: question.dataKind,
    simulated: question.dataKind === 'simulated',
    reason: TESTS[test].reason,
    offered,
    groups: frame.between?.levels.map(({ name }) => name),
    levels: frame.within?.levels.map(({ name }) => name),
    correction: question.correction,
    tests: findings.map((finding) => ({
      ...finding,
      measure: undefined,
      sample: undefined,
      compares: undefined,
      text: joined([effectSentence(answer, finding), testSentence(answer, finding)]),
      leftOut: leftOutOf(answer, finding),
    })),
    ...clusters,
    table: test === 'describe' ? tableOne(frame) : undefined,
    warnings,
  };
}

async function saveFigures(
  core: Core,
  answer: Answer,
  { figures: folder, force = false }: StatsOptions,
  command: Command,
): Promise<void> {
  const [lead] = byStrength(answer);
  if (folder === undefined || !lead) return;
  mkdirSync(folder, { recursive: true });
  for (const one of [...scalpFigures(answer), ...peopleFigures(answer, lead)]) {
    const svg = svgFile(one, english, blankPage());
    for (const format of FIGURE_FORMATS)
      await writeOutput(
        command,
        join(folder, `${one.name}.${format}`),
        await core.call('export.figure', { svg, format }),
        force,
      );
  }
}

export async function runStats(core: Core, options: StatsOptions, command: Command): Promise<void> {
  const study = await studyIn(core);
  const question =
    options.analysis === undefined
      ? questionOf(study, options)
      : keptWith(await core.call('analyses.list'), options.analysis).question;
  const answer = await answered(core, study, question);
  const otherKinds =
    !question.dataKind && dataKindsIn(study.sessions).length > 1
      ? [`Only ${answer.question.dataKind} sessions are counted. Choose another kind with --data.`]
      : [];
  const warnings = [...otherKinds, ...answer.warnings, ...(answer.features?.warnings ?? [])];
  warn(warnings);
  await saveFigures(core, answer, options, command);
  print(command, answerJson(answer, warnings), () => answerText(answer));
}

export async function listKept(core: Core, command: Command): Promise<void> {
  const study = await studyIn(core);
  const list = await Promise.all(
    (await core.call('analyses.list')).map(async (kept) => ({ ...kept, stale: await isStale(study, kept) })),
  );
  print(command, list, () =>
    list.length === 0
      ? 'No analyses yet. See `stillwave stats --help`.'
      : table(
          ['id', 'data', 'state', 'analysis'],
          list.map(({ id, question, stale, title }) => [
            id,
            question.dataKind ?? null,
            stale ? 'stale' : 'current',
            title,
          ]),
        ),
  );
}

export async function runWriteUp(
  core: Core,
  { out, analyses, force }: WriteUpOptions,
  command: Command,
): Promise<void> {
  const [study, kept] = [await studyIn(core), await core.call('analyses.list')];
  const kind = DATA_KINDS.find((one) => kept.some(({ question }) => question.dataKind === one));
  const answers: Answer[] = [];
  for (const { id, question } of analyses?.map((one) => keptWith(kept, one)) ??
    inPaperOrder(kept.filter((one) => one.question.dataKind === kind)))
    answers.push(
      await answered(core, study, question).catch((error: unknown) =>
        Promise.reject(fileError(`Analysis ${id}`, error)),
      ),
    );
  const { path } = await core.call('export.paper', {
    path: out,
    overwrite: force,
    paper: paperOf(study, answers, kept.length, blankPage()),
  });
  print(command, { path, analysisCount: answers.length }, () => `Wrote ${path}.`);
}
