// The sections that come from questionnaires and ratings.
import { joined, say, stock, styled, term, type Message, type Words } from '../messages/message.ts';
import { english } from '../messages/wording.ts';
import type { StepOf } from '../study/protocol/protocol.ts';
import {
  askedItems,
  bandOf,
  scoreDecimals,
  scoreText,
  subscalesOf,
  totalOf,
  type Answers,
} from '../study/questionnaires/answers.ts';
import { INTERVIEW, RATING, roleOf } from '../study/questionnaires/built-in.ts';
import {
  answerTypeOf,
  scoredItemsOf,
  scoreRangeOf,
  TOTAL_ITEM,
  type Item,
  type Questionnaire,
} from '../study/questionnaires/questionnaire.ts';
import {
  demographicsFormOf,
  demographicsOf,
  formsOf,
  hasRating,
  trialFormsOf,
} from '../study/session/forms.ts';
import type { Part } from '../study/session/parts.ts';
import { answersTo, type Session } from '../study/session/session.ts';
import { conditionOf, trialsOf, type Trial } from '../study/session/trials.ts';
import { levelAt, sessionLevel, type Bands } from '../study/variables/labels.ts';
import { SHOWN_RULE } from '../study/variables/targets.ts';
import type { Value } from '../study/variables/variable.ts';
import type { Correction } from './changes.ts';
import { hasBar, signed, type Cell, type Section, type SectionOf } from './sections.ts';

type Row = SectionOf<'table'>['rows'][number];

const CORRECTED = '*';
const OVERRIDDEN = '†';
/** Past this, the PDF would cut off the scores, which come last. */
const MAX_ROW_COUNT = 40;
const REVERSED = '(R)';

/** Explains the marks that occur among `cells`. */
export function markNotes(cells: Cell[]): Words[] {
  const has = (mark: string): boolean =>
    cells.some((cell) => cell !== null && english(hasBar(cell) ? cell.text : cell).endsWith(mark));
  return [
    ...(has(CORRECTED) ? [say`${CORRECTED} An answer was corrected in review.`] : []),
    ...(has(OVERRIDDEN) ? [say`${OVERRIDDEN} The label was overridden in review.`] : []),
  ];
}

function scaleNotes(scale: Questionnaire): Words[] {
  const { id, min, max, scoring, items, cutoffs = [] } = scale;
  const [lowest, highest] = scoreRangeOf(scale);
  const ownNote = roleOf(id)?.bands?.note;
  const ranges = items.some(({ answer }) => answer)
    ? {
        sum: say`The total runs from ${lowest} to ${highest}.`,
        mean: say`The score is the mean of its items.`,
        none: '',
      }
    : {
        sum: say`Items run from ${min} to ${max}, and the total from ${lowest} to ${highest}.`,
        mean: say`Items run from ${min} to ${max}, and the score is their mean.`,
        none: say`Items run from ${min} to ${max}.`,
      };
  const isScored = scoring !== 'none';
  return [
    ranges[scoring],
    isScored &&
      scoredItemsOf(scale).length < items.length &&
      say`Only the scales that everyone answers count towards the score.`,
    isScored &&
      items.some((item) => item.reversed) &&
      say`${REVERSED} Shown as answered, and scored from the other end.`,
    ownNote
      ? term(ownNote)
      : cutoffs.length > 0 &&
        say`The bands are: ${joined(
          cutoffs.map(({ from, label }) => say`${term(label)} from ${from}`),
          ', ',
        )}.`,
  ].filter((note): note is Words => Boolean(note));
}

const capital = (title: string): Message => styled('capital', term(title));

export function demographicsSections(session: Session): Section[] {
  if (!demographicsFormOf(session)) return [];
  const given = demographicsOf(session);
  const title = say`Demographics`;
  return given.length > 0
    ? [{ kind: 'facts', title, facts: given.map((one) => [term(one.title), String(one.value)]) }]
    : [{ kind: 'text', title, text: say`None were given.` }];
}

function questionnaireSection(
  session: Session,
  steps: StepOf<'questionnaire'>[],
  corrections: Correction[],
  bands: Bands,
): Section {
  const { scale } = steps[0];
  const title = term(scale.title);
  const forms = steps.map(({ form }) => answersTo(session.responses, form));
  if (forms.every((answers) => Object.keys(answers).length === 0))
    return { kind: 'text', title, isNarrow: true, text: say`This questionnaire was not answered.` };

  const isScored = scale.scoring !== 'none';
  const hasChange = steps.length === 2;
  const markOf = (form: string, items: string[]): string =>
    corrections.some((one) => one.form === form && items.includes(one.item)) ? CORRECTED : '';
  const changeOf = ([first, last]: (Value | null | undefined)[], decimals: number): Cell[] =>
    hasChange
      ? [typeof first === 'number' && typeof last === 'number' ? signed(last - first, decimals) : null]
      : [];
  const scoreRow = (name: Words, items: string[], values: (number | null)[]): Row => ({
    cells: [
      name,
      ...values.map((value, at) =>
        value === null ? null : scoreText(scale, value) + markOf(steps[at].form, items),
      ),
      ...changeOf(values, scoreDecimals(scale)),
    ],
    isStrong: true,
  });
  const itemRow = (item: Item): Row => {
    const answer = answerTypeOf(scale, item);
    const values = forms.map((answers) =>
      askedItems(scale, answers).includes(item) ? answers[item.id] : undefined,
    );
    const cells = values.map((value, at): Cell => {
      if (value === undefined) return null;
      const text = `${value}${answer.type === 'number' && answer.unit ? ` ${answer.unit}` : ''}${markOf(steps[at].form, [item.id])}`;
      return answer.type === 'scale' || answer.type === 'slider'
        ? { text, share: (Number(value) - answer.min) / (answer.max - answer.min) }
        : text;
    });
    const name = item.reversed && isScored ? say`${term(item.title)} ${REVERSED}` : term(item.title);
    return {
      cells: [name, ...cells, ...changeOf(values, values.every(Number.isInteger) ? 0 : 2)],
      isStrong: false,
    };
  };
  const wordRow = (name: Words, words: (Words | null)[]): Row => ({
    cells: [name, ...words, ...(hasChange ? [''] : [])],
    isStrong: true,
  });

  const hasItems = forms.some((answers) => scale.items.some(({ id }) => id in answers));
  const items = hasItems ? scale.items : [];
  const totals = forms.map((answers) => totalOf(scale, answers));
  const rows = [
    ...items.map(itemRow),
    ...(hasItems ? subscalesOf(scale) : []).map((subscale) =>
      scoreRow(
        capital(subscale),
        items.flatMap((item) => (item.subscale === subscale ? item.id : [])),
        forms.map((answers) => totalOf(scale, answers, subscale)),
      ),
    ),
    ...(isScored
      ? [
          scoreRow(
            scale.scoring === 'mean' ? say`Mean` : say`Total`,
            [TOTAL_ITEM, ...items.map(({ id }) => id)],
            totals,
          ),
        ]
      : []),
  ];
  const notes = scaleNotes(scale);
  if (scale.cutoffs?.length) {
    const names = totals.map((total) => (total === null ? null : bandOf(scale, total)));
    rows.push(
      wordRow(
        term(roleOf(scale.id)?.bands?.title ?? stock('Band')),
        names.map((name) => name && capital(name)),
      ),
    );
  }
  if (scale.id === INTERVIEW.scale.id) {
    const levels = steps.map(({ form }) => {
      const level = sessionLevel(session, form, bands);
      return level && joined([capital(level), session.review.overrides[form] && OVERRIDDEN], '');
    });
    rows.push(wordRow(say`Level`, levels));
    notes.push(
      say`Light starts at ${bands.light}, moderate at ${bands.moderate} and severe at ${bands.severe}.`,
    );
  }
  if (!hasItems) notes.push(say`The source gives totals only.`);
  if (isScored && totals.includes(null)) notes.push(say`An incomplete form has no total.`);
  for (const step of steps) {
    const carried = session.responses.filter((one) => one.form === step.form && one.carried).length;
    if (carried > 0)
      notes.push(
        say`${term(step.title)} took over ${carried} of its ${scale.items.length} items without a new rating.`,
      );
  }
  const isTooLong = rows.length > MAX_ROW_COUNT;
  if (isTooLong && isScored)
    notes.push(say`The form is too long to list its items. The ratings export has them.`);
  return {
    kind: 'table',
    title,
    isNarrow:
      steps.length <= 3 && items.every((item) => item.title.length <= 40 && item.answer?.type !== 'text'),
    columns: [
      { title: hasItems ? say`Item` : say`Score` },
      ...[...steps.map((step) => term(step.title)), ...(hasChange ? [say`Change`] : [])].map((title) => ({
        title,
        isNumber: true,
      })),
    ],
    rows: isTooLong && isScored ? rows.filter(({ isStrong }) => isStrong) : rows,
    notes: [...notes, ...markNotes(rows.flatMap(({ cells }) => cells))],
  };
}

/** One for each questionnaire, with a column for each time that it is given. */
export function questionnaireSections(session: Session, corrections: Correction[], bands: Bands): Section[] {
  return [...Map.groupBy(formsOf(session), ({ questionnaire }) => questionnaire).values()].map((steps) =>
    questionnaireSection(session, steps, corrections, bands),
  );
}

export function planeSections(session: Session): Section[] {
  const points = trialsOf(session).flatMap(({ trial, rating }) =>
    rating ? { text: String(trial), ...rating } : [],
  );
  if (points.length === 0) return [];
  return [
    {
      kind: 'plane',
      title: say`Self-ratings`,
      isNarrow: true,
      points,
      notes: [say`Each number is a situation.`],
    },
  ];
}

export interface PartColumn {
  title: Words;
  isNumber?: boolean;
  note?: Words;
  cellOf(part: Part): Cell;
}

type TrialColumn = Omit<PartColumn, 'cellOf'> & { cellOf(trial: Trial): Cell };

function answerColumns(session: Session, corrections: Correction[], bands: Bands): TrialColumn[] {
  const markOf = ({ trial, attempt }: Trial, form: string, item?: string): string =>
    corrections.some(
      (one) =>
        one.form === form &&
        one.trial === trial &&
        one.attempt === attempt &&
        one.item === (item ?? one.item),
    )
      ? CORRECTED
      : '';
  const condition = conditionOf(session);
  if (condition !== null)
    return [{ title: say`Label`, cellOf: (trial) => condition + markOf(trial, 'condition') }];
  const steps = trialFormsOf(session);
  const columns = steps.flatMap(({ form, title, scale }): TrialColumn[] => {
    const answersIn = ({ trial, attempt }: Trial): Answers =>
      answersTo(session.responses, form, trial, attempt);
    if (scale.scoring === 'none')
      return scale.items.map((item) => ({
        title: term(item.title),
        isNumber: true,
        cellOf(trial) {
          const value = answersIn(trial)[item.id];
          return value === undefined ? null : `${value}${markOf(trial, form, item.id)}`;
        },
      }));
    const column: TrialColumn = {
      title: term(title),
      isNumber: true,
      cellOf(trial) {
        const score = totalOf(scale, answersIn(trial));
        if (score === null) return null;
        const band = bandOf(scale, score);
        return joined([scoreText(scale, score), band && say` (${term(band)})`, markOf(trial, form)], '');
      },
    };
    return [column];
  });
  if (hasRating(session))
    columns.push({
      title: say`Label`,
      note: term(SHOWN_RULE.note!),
      cellOf(trial) {
        const level = levelAt({ session, trial }, SHOWN_RULE, bands);
        return (
          level &&
          joined(
            [capital(level), session.review.overrides[trial.trial] ? OVERRIDDEN : markOf(trial, RATING.form)],
            '',
          )
        );
      },
    });
  return columns;
}

/** What was answered in each situation. */
export function trialColumns(session: Session, corrections: Correction[], bands: Bands): PartColumn[] {
  return answerColumns(session, corrections, bands).map((column) => ({
    ...column,
    cellOf: ({ trial }) => (trial ? column.cellOf(trial) : ''),
  }));
}
