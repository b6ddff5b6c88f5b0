// What the form offers to ask about.
import { extractionSchema, type Extraction } from '../../../src-shared/analysis/extraction/extraction.ts';
import { questionSchema, SPECTRUM, type Question } from '../../../src-shared/analysis/inference/question.ts';
import { FEATURE_LIST, featureSchema, type FeatureSettings } from '../../../src-shared/features/registry.ts';
import { GROUP, VISIT } from '../../../src-shared/study/variables/declared.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import { studyTable } from '../../../src-shared/study/variables/table.ts';
import type { Variable } from '../../../src-shared/study/variables/variable.ts';
import { FEATURE_TITLES } from '../../components/pickers/feature-titles.ts';
import { t } from '../../i18n.ts';

const feature = (settings: object): FeatureSettings => featureSchema.parse(settings);

/** They end where the usual filter does. */
const bands = Object.entries({
  delta: [1, 4],
  theta: [4, 8],
  alpha: [8, 13],
  beta: [13, 30],
  gamma: [30, 45],
}).map(([name, [lowHz, highHz]]) => ({ name, lowHz, highHz }));

export const EEG_OUTCOMES = [
  { title: t('Band power (log)'), feature: feature({ id: 'band-power', log: true, bands }) },
  { title: t('Relative band power'), feature: feature({ id: 'band-power', measure: 'relative', bands }) },
  {
    title: t('Asymmetry (ln right − ln left)'),
    feature: feature({ id: 'asymmetry', forms: ['right-minus-left'], bands }),
  },
  { title: t('Spectrum, 1 to 30 Hz'), feature: SPECTRUM },
  ...FEATURE_LIST.filter(({ id }) => id !== 'band-power' && id !== 'asymmetry').map(({ id, group }) => ({
    title: FEATURE_TITLES[id] ?? t(group),
    feature: feature({ id }),
  })),
];

/** Drift is taken out, and epochs that are flat, railed or far too large are left out. */
const USUAL_CLEANING = {
  rawCleaning: [],
  cleaning: [{ id: 'band-pass', lowHz: 0.5, highHz: 45 }, { id: 'quality' }],
  epochSec: 2,
};

export function extractionWith(settings: FeatureSettings, old: Extraction | undefined): Extraction {
  return extractionSchema.parse({ ...(old ?? USUAL_CLEANING), features: [settings] });
}

/** A category, or a number with so few values that it is one. */
export function isFactor(study: Study, variable: Variable): boolean {
  if (variable.type === 'category') return true;
  if (variable.type !== 'number' || variable.scope !== 'participant') return false;
  const values = study.roster.people.flatMap(
    ({ code }) => study.valueFor(variable, { participant: code }) ?? [],
  );
  return new Set(values).size <= Math.min(5, values.length / 3);
}

/** The comparison that the study seems to be about. */
export function firstQuestion(study: Study): Question {
  const { columns, dataKind } = studyTable(study, 'session');
  const has = (id: string): string | undefined => columns.find((one) => one.id === id)?.id;
  const scores = columns.filter(
    ({ source, type, isDetail, scope }) =>
      source === 'scored' && type === 'number' && !isDetail && scope === 'session',
  );
  const [between, within] = [has(GROUP), has(VISIT) ?? has('condition')];
  if (scores.length > 0 && (between ?? within))
    return questionSchema.parse({ outcome: scores[0].id, between, within, dataKind });
  return questionSchema.parse({ test: 'describe', between, dataKind });
}
