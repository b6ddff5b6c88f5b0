// The sections that come from questionnaires and ratings.
import { joined, say, type Words } from '../messages/message.ts';
import { english } from '../messages/wording.ts';
import type { StepOf } from '../study/protocol/protocol.ts';
import {
  scoreText,
  TOTAL_ITEM,
  totalOf,
  type Answers,
  type Questionnaire,
} from '../study/questionnaires/questionnaire.ts';
import {
  demographicsFormOf,
  demographicsOf,
  formsOf,
  isHamaForm,
  scoreRangeOf,
  subscalesOf,
  trialFormsOf,
} from '../study/session/forms.ts';
import type { Part } from '../study/session/parts.ts';
import { answersTo, type Session } from '../study/session/session.ts';
import { conditionOf, trialsOf, type Trial } from '../study/session/trials.ts';
import { hamaLevel, sessionLevel, trialLevel, type HamaBands } from '../study/variables/labels.ts';
import { bandOfScore, FIXED_CUTOFFS, staiRangesText, TRAIT_SCALE } from '../study/variables/stai.ts';
import { capitalised } from '../text.ts';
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
  const reversed = items.filter((item) => item.reversed);
  return [
    {
      sum: say`Items run from ${min} to ${max}, and the total from ${lowest} to ${highest}.`,
      mean: say`Items run from ${min} to ${max}, and the score is their mean.`,
      none: say`Items run from ${min} to ${max}.`,
    }[scoring],
    reversed.length > 0 &&
      scoring !== 'none' &&
      say`${REVERSED} Shown as answered, and scored from the other end.`,
    id === TRAIT_SCALE &&
      say`The classes are ${staiRangesText(FIXED_CUTOFFS[3])}, after Arsalan and Majid 2021.`,
    cutoffs.length > 0 &&
      say`The bands are: ${joined(
        cutoffs.map(({ from, label }) => say`${label} from ${from}`),
        ', ',
      )}.`,
  ].filter((note) => note !== false);
}

export function demographicsSections(session: Session): Section[] {
  if (!demographicsFormOf(session)) return [];
  const given = demographicsOf(session);
  const title = say`Demographics`;
  return given.length > 0
    ? [{ kind: 'facts', title, facts: given.map((one) => [one.title, String(one.value)]) }]
    : [{ kind: 'text', title, text: say`None were given.` }];
}

function questionnaireSection(
  session: Session,
  steps: StepOf<'questionnaire'>[],
  corrections: Correction[],
  bands: HamaBands,
): Section {
  const { scale } = steps[0];
  const { title } = scale;
  const forms = steps.map(({ form }) => answersTo(session.responses, form));
  if (forms.every((answers) => Object.keys(answers).length === 0))
    return { kind: 'text', title, isNarrow: true, text: say`This questionnaire was not answered.` };

  const isScored = scale.scoring !== 'none';
  const hasChange = steps.length === 2;
  const markOf = (form: string, items: string[]): string =>
    corrections.some((one) => one.form === form && items.includes(one.item)) ? CORRECTED : '';
  const row = (name: Words, items: string[], values: (number | null)[], hasBars = false): Row => {
    const [first, last] = values;
    const decimals = !hasBars && scale.scoring === 'mean' ? 2 : 0;
    const cells = values.map((value, index): Cell => {
      if (value === null) return null;
      const text = `${value.toFixed(decimals)}${markOf(steps[index].form, items)}`;
      return hasBars ? { text, share: (value - scale.min) / (scale.max - scale.min) } : text;
    });
    const change = first === null || last === null ? null : signed(last - first, decimals);
    return { cells: [name, ...cells, ...(hasChange ? [change] : [])], isStrong: !hasBars };
  };
  const hasItems = forms.some((answers) => scale.items.some(({ id }) => id in answers));
  const items = hasItems ? scale.items : [];
  const totals = forms.map((answers) => totalOf(scale, answers));
  const rows = [
    ...items.map(({ id, title, reversed }) =>
      row(
        reversed && isScored ? `${title} ${REVERSED}` : title,
        [id],
        forms.map(({ [id]: value }) => (typeof value === 'number' ? value : null)),
        true,
      ),
    ),
    ...(hasItems ? subscalesOf(scale) : []).map((subscale) =>
      row(
        capitalised(subscale),
        items.flatMap((item) => (item.subscale === subscale ? item.id : [])),
        forms.map((answers) => totalOf(scale, answers, subscale)),
      ),
    ),
    ...(isScored
      ? [
          row(
            scale.scoring === 'mean' ? say`Mean` : 'Total',
            [TOTAL_ITEM, ...items.map(({ id }) => id)],
            totals,
          ),
        ]
      : []),
  ];
  const count = scale.items.length;
  const notes = scaleNotes(scale);
  if (scale.id === TRAIT_SCALE || scale.cutoffs?.length) {
    const names = totals.map((total) => (total === null ? null : bandOfScore(scale, total)));
    rows.push({
      cells: [
        scale.id === TRAIT_SCALE ? say`Class` : say`Band`,
        ...names.map((name) => name && capitalised(name)),
        ...(hasChange ? [''] : []),
      ],
      isStrong: true,
    });
  }
  if (scale.id === 'hama') {
    const levels = steps.map(({ form }, index) => {
      const total = totals[index];
      const level = isHamaForm(form)
        ? sessionLevel(session, form, bands)
        : total === null
          ? null
          : hamaLevel(total, bands);
      return level && capitalised(level) + (session.review.overrides[form] ? OVERRIDDEN : '');
    });
    rows.push({ cells: [say`Level`, ...levels, ...(hasChange ? [''] : [])], isStrong: true });
    notes.push(
      say`Light starts at ${bands.light}, moderate at ${bands.moderate} and severe at ${bands.severe}.`,
    );
  }
  if (!hasItems) notes.push(say`The source gives totals only.`);
  if (isScored && totals.includes(null)) notes.push(say`An incomplete form has no total.`);
  for (const step of steps) {
    const carried = session.responses.filter((one) => one.form === step.form && one.carried).length;
    if (carried > 0)
      notes.push(say`${step.title} took over ${carried} of its ${count} items without a new rating.`);
  }
  const isTooLong = rows.length > MAX_ROW_COUNT;
  if (isTooLong && isScored)
    notes.push(say`The form is too long to list its items. The ratings export has them.`);
  return {
    kind: 'table',
    title,
    isNarrow: steps.length <= 3 && items.every((item) => item.title.length <= 40),
    columns: [
      { title: hasItems ? 'Item' : 'Score' },
      ...[...steps, ...(hasChange ? [{ title: say`Change` }] : [])].map((step) => ({
        title: step.title,
        isNumber: true,
      })),
    ],
    rows: isTooLong && isScored ? rows.filter(({ isStrong }) => isStrong) : rows,
    notes: [...notes, ...markNotes(rows.flatMap(({ cells }) => cells))],
  };
}

/** One for each questionnaire, with a column for each time that it is given. */
export function questionnaireSections(
  session: Session,
  corrections: Correction[],
  bands: HamaBands,
): Section[] {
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

function answerColumns(session: Session, corrections: Correction[], bands: HamaBands): TrialColumn[] {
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
        title: item.title,
        isNumber: true,
        cellOf(trial) {
          const value = answersIn(trial)[item.id];
          return value === undefined ? null : `${value}${markOf(trial, form, item.id)}`;
        },
      }));
    const column: TrialColumn = {
      title,
      isNumber: true,
      cellOf(trial) {
        const score = totalOf(scale, answersIn(trial));
        if (score === null) return null;
        const band = bandOfScore(scale, score);
        return scoreText(scale, score) + (band ? ` (${band})` : '') + markOf(trial, form);
      },
    };
    return [column];
  });
  if (steps.some(({ form }) => form === 'sam'))
    columns.push({
      title: say`Label`,
      note: say`Labels follow from the self-ratings by the graded SAM rule.`,
      cellOf(trial) {
        const level = trialLevel(session, trial, 'sam-graded', bands);
        return (
          level &&
          capitalised(level) + (session.review.overrides[trial.trial] ? OVERRIDDEN : markOf(trial, 'sam'))
        );
      },
    });
  return columns;
}

/** What was answered in each situation. */
export function trialColumns(session: Session, corrections: Correction[], bands: HamaBands): PartColumn[] {
  return answerColumns(session, corrections, bands).map((column) => ({
    ...column,
    cellOf: ({ trial }) => (trial ? column.cellOf(trial) : ''),
  }));
}
