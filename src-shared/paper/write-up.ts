// A draft of the methods and results, with all that is needed to check them.
import { byStrength, inDetail, type Answer } from '../analysis/inference/answer.ts';
import {
  effectSentence,
  leftOutOf,
  leftOutSentence,
  overviewSentence,
  testSentence,
  answerTitle,
} from '../analysis/inference/sentences.ts';
import { detailTables, outcomesTable, tableOne, type ResultTable } from '../analysis/inference/tables.ts';
import { csvLine } from '../csv.ts';
import { UserError } from '../errors.ts';
import { svgFile, type Figure } from '../figures/figure.ts';
import { flowFigure } from '../figures/flow-figure.ts';
import { peopleFigures } from '../figures/people-figures.ts';
import { scalpFigures } from '../figures/scalp-figures.ts';
import { svgOf } from '../figures/svg.ts';
import { joined, say, styled, type Words } from '../messages/message.ts';
import { english, wordAll } from '../messages/wording.ts';
import { dayOf } from '../study/plan/days.ts';
import { flowOf } from '../study/progress/flow.ts';
import { progressOf } from '../study/progress/schedule.ts';
import { Study } from '../study/variables/study.ts';
import { methodsOf } from './methods.ts';
import type { Paper, PaperBlock } from './paper.ts';
import { rScriptOf } from './r-script.ts';
import { codebookRows, resultRows, tidyRows } from './tidy-data.ts';

/** More outcomes than this are in results.csv alone. */
const MAX_ROW_COUNT = 40;

/** `document` is the window's, or linkedom's. */
export function paperOf(
  study: Study,
  answers: readonly Answer[],
  keptCount: number,
  document: unknown,
): Paper {
  const kinds = new Set(answers.map(({ question }) => question.dataKind));
  if (kinds.size !== 1)
    throw new UserError(
      answers.length === 0
        ? say`There is no analysis to write up. Run one first.`
        : say`These analyses are of different kinds of data, which one paper cannot mix.`,
    );
  const [kind] = kinds;
  const mark = kind === 'measured' ? '' : ` (${kind} data)`;
  const blocks: PaperBlock[] = [];
  const count = (wanted: PaperBlock['kind']): number =>
    blocks.filter((block) => block.kind === wanted).length + 1;
  const heading = (level: 1 | 2, words: Words): unknown =>
    blocks.push({ kind: 'heading', level, text: english(words) });
  const text = (...sentences: Words[]): unknown =>
    blocks.push({ kind: 'text', text: english(joined(sentences)) });
  const table = ({ title, ...rest }: ResultTable): unknown =>
    blocks.push({
      kind: 'table',
      caption: `Table ${count('table')}. ${english(title)}${mark}.`,
      ...wordAll(rest),
    });
  const picture = (name: string, caption: Words, svg: string): unknown =>
    blocks.push({
      kind: 'figure',
      name: `figure-${count('figure')}-${name}`,
      caption: `Figure ${count('figure')}. ${english(caption)}`,
      svg,
    });
  const figures = (all: Figure[]): void =>
    all.forEach((one) =>
      picture(
        one.name,
        joined([styled('sentence', one.title), one.caption]),
        svgFile(one, english, document),
      ),
    );

  const { sections, references } = methodsOf(study, answers, keptCount);
  text(
    'A draft made by Stillwave. Read every sentence, and add what the software cannot know, such as ethics approval, recruitment and the reference electrode.',
  );
  if (kind !== 'measured') text(`THE DATA ARE ${kind!.toUpperCase()}, and say nothing about real people.`);
  heading(1, 'Methods');
  for (const [title, paragraphs] of sections) {
    heading(2, title);
    for (const paragraph of paragraphs) text(paragraph);
  }
  heading(1, 'Results');
  const { plan } = study.roster;
  const flow = plan && flowOf(study.roster, progressOf(study, dayOf(new Date())));
  if (flow && flow.isSimulated === (kind === 'simulated'))
    picture('flow', 'The flow of participants.', svgOf('Flow of participants', wordAll(flowFigure(flow))));
  for (const [at, answer] of answers.entries()) {
    heading(2, joined([`${at + 1}.`, answerTitle(answer)]));
    const ordered = byStrength(answer);
    if (ordered.length === 0) {
      text(leftOutSentence(leftOutOf(answer), false));
      table(tableOne(answer.frame));
      continue;
    }
    const lead = inDetail(answer, ordered[0]);
    const isSeveral = ordered.length > 1;
    if (isSeveral)
      text(
        overviewSentence(answer),
        'The strongest result follows. It was picked for being so, and its effect is therefore likely to be overstated.',
      );
    text(
      effectSentence(answer, lead),
      testSentence(answer, lead),
      leftOutSentence(leftOutOf(answer, lead), false),
      ...answer.warnings,
    );
    if (isSeveral) {
      const own = outcomesTable(answer, ordered.slice(0, MAX_ROW_COUNT));
      table(
        ordered.length > MAX_ROW_COUNT
          ? {
              ...own,
              title: `The ${MAX_ROW_COUNT} strongest of ${ordered.length} outcomes, all of which are in results.csv`,
            }
          : own,
      );
    }
    detailTables(answer, lead).forEach(table);
    figures([...scalpFigures(answer), ...peopleFigures(answer, lead)]);
  }
  if (references.length > 0) heading(1, 'References');
  for (const reference of references) text(reference);

  const csv = (rows: ReturnType<typeof tidyRows>): string => rows.map(csvLine).join('');
  return {
    title: (plan?.title ?? 'Methods and results') + mark,
    blocks,
    files: [
      ...answers.map((answer, at): [string, string] => [
        `data/analysis-${at + 1}.csv`,
        csv(tidyRows(answer)),
      ]),
      ['data/codebook.csv', csv(codebookRows(answers))],
      ['results.csv', csv(resultRows(answers))],
      ['analysis.R', rScriptOf(answers)],
    ],
  };
}
