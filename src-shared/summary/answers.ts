// The sections that come from questionnaires and ratings.
import { type HamaBands, sessionLevel, trialLevel } from '../study/labels.ts';
import { type StepOf, stepsOf } from '../study/protocol.ts';
import { TOTAL_ITEM, totalOf } from '../study/questionnaire.ts';
import { answersTo, type Session } from '../study/session.ts';
import { conditionOf, type HamaForm, type Trial, trialsOf } from '../study/trials.ts';
import { capitalised } from '../text.ts';
import type { Correction } from './changes.ts';
import { type Cell, type Section, type SectionOf, signed } from './sections.ts';

type Row = SectionOf<'table'>['rows'][number];

const CORRECTED = '*';
const OVERRIDDEN = '†';

/** Explains the marks that occur among `cells`. */
export function markNotes(cells: Cell[]): string[] {
  const has = (mark: string): boolean =>
    cells.some((cell) => (typeof cell === 'string' ? cell : cell?.text)?.endsWith(mark));
  return [
    ...(has(CORRECTED) ? [`${CORRECTED} An answer was corrected in review.`] : []),
    ...(has(OVERRIDDEN) ? [`${OVERRIDDEN} The label was overridden in review.`] : []),
  ];
}

/** The questionnaires that are given outside the situations. */
export function formsOf({ protocol }: Session): StepOf<'questionnaire'>[] {
  return stepsOf(protocol).flatMap((step) =>
    step.kind === 'questionnaire' && step.trial === null ? step : [],
  );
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
    return { kind: 'text', title, isNarrow: true, text: 'This questionnaire was not answered.' };

  const hasChange = steps.length === 2;
  const markOf = (form: string, items: string[]): string =>
    corrections.some((one) => one.form === form && items.includes(one.item)) ? CORRECTED : '';
  const row = (name: string, items: string[], values: (number | null)[], hasBars = false): Row => {
    const [first, last] = values;
    const cells = values.map((value, index): Cell => {
      if (value === null) return null;
      const text = `${value}${markOf(steps[index].form, items)}`;
      return hasBars ? { text, share: (value - scale.min) / (scale.max - scale.min) } : text;
    });
    const change = first === null || last === null ? null : signed(last - first, 0);
    return { cells: [name, ...cells, ...(hasChange ? [change] : [])], isStrong: !hasBars };
  };
  const hasItems = forms.some((answers) => scale.items.some(({ id }) => id in answers));
  const items = hasItems ? scale.items : [];
  const totals = forms.map((answers) => totalOf(scale, answers));
  const rows = [
    ...items.map(({ id, title }) =>
      row(
        title,
        [id],
        forms.map(({ [id]: value }) => (typeof value === 'number' ? value : null)),
        true,
      ),
    ),
    ...[...Map.groupBy(items, ({ subscale }) => subscale)].flatMap(([subscale, own]) =>
      subscale
        ? row(
            capitalised(subscale),
            own.map(({ id }) => id),
            forms.map((answers) => totalOf(scale, answers, subscale)),
          )
        : [],
    ),
    row('Total', [TOTAL_ITEM, ...items.map(({ id }) => id)], totals),
  ];
  const count = scale.items.length;
  const notes = [
    `Items run from ${scale.min} to ${scale.max}, and the total from ${count * scale.min} to ${count * scale.max}.`,
  ];
  if (scale.id === 'hama') {
    const levels = steps.map(({ form }) => {
      const level = sessionLevel(session, form as HamaForm, bands);
      return level && capitalised(level) + (session.review.overrides[form] ? OVERRIDDEN : '');
    });
    rows.push({ cells: ['Level', ...levels, ...(hasChange ? [''] : [])], isStrong: true });
    notes.push(
      `Light starts at ${bands.light}, moderate at ${bands.moderate} and severe at ${bands.severe}.`,
    );
  }
  if (!hasItems) notes.push('The source gives totals only.');
  if (totals.includes(null)) notes.push('An incomplete form has no total.');
  for (const step of steps) {
    const carried = session.responses.filter((one) => one.form === step.form && one.carried).length;
    if (carried > 0)
      notes.push(`${step.title} took over ${carried} of its ${count} items without a new rating.`);
  }
  return {
    kind: 'table',
    title,
    isNarrow: true,
    columns: [
      { title: hasItems ? 'Item' : 'Score' },
      ...[...steps, ...(hasChange ? [{ title: 'Change' }] : [])].map((step) => ({
        title: step.title,
        isNumber: true,
      })),
    ],
    rows,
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
    { kind: 'plane', title: 'Self-ratings', isNarrow: true, points, notes: ['Each number is a situation.'] },
  ];
}

export interface TrialColumn {
  title: string;
  isNumber?: boolean;
  note?: string;
  cellOf(trial: Trial): Cell;
}

/** What was answered in each situation. */
export function trialColumns(session: Session, corrections: Correction[], bands: HamaBands): TrialColumn[] {
  const markOf = ({ trial, attempt }: Trial, item?: string): string =>
    corrections.some(
      (one) => one.trial === trial && one.attempt === attempt && one.item === (item ?? one.item),
    )
      ? CORRECTED
      : '';
  const condition = conditionOf(session);
  if (condition !== null) return [{ title: 'Label', cellOf: (trial) => condition + markOf(trial) }];
  const steps = stepsOf(session.protocol).flatMap((step) =>
    step.kind === 'questionnaire' && step.trial === 1 ? step : [],
  );
  const columns = steps.flatMap(({ form, scale }) =>
    scale.items.map(({ id, title }): TrialColumn => ({
      title,
      isNumber: true,
      cellOf(trial) {
        const value = answersTo(session.responses, form, trial.trial, trial.attempt)[id];
        return value === undefined ? null : `${value}${markOf(trial, id)}`;
      },
    })),
  );
  if (steps.some(({ questionnaire }) => questionnaire === 'sam'))
    columns.push({
      title: 'Label',
      note: 'Labels follow from the self-ratings by the graded SAM rule.',
      cellOf(trial) {
        const level = trialLevel(session, trial, 'sam-graded', bands);
        return (
          level && capitalised(level) + (session.review.overrides[trial.trial] ? OVERRIDDEN : markOf(trial))
        );
      },
    });
  return columns;
}
