import type { ReactNode } from 'react';
import { levelsOfFactor, ROW_FACTORS, type Factor } from '../../../src-shared/analysis/inference/design.ts';
import { isVariable } from '../../../src-shared/analysis/inference/frame.ts';
import {
  BASELINE,
  CORRECTIONS,
  questionSchema,
  SPECTRUM,
  type Correction,
  type Question,
} from '../../../src-shared/analysis/inference/question.ts';
import { canCluster } from '../../../src-shared/analysis/inference/scalp.ts';
import { TESTS } from '../../../src-shared/analysis/inference/tests.ts';
import type { FeatureSettings } from '../../../src-shared/features/registry.ts';
import { joined, say } from '../../../src-shared/messages/message.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { dataKindsIn, hasEeg } from '../../../src-shared/study/session/session.ts';
import { VISIT } from '../../../src-shared/study/variables/declared.ts';
import { levelsOf, studyTable } from '../../../src-shared/study/variables/table.ts';
import { canBeTarget } from '../../../src-shared/study/variables/targets.ts';
import { isNarrower, type Variable } from '../../../src-shared/study/variables/variable.ts';
import { Tabs } from '../../components/controls/Tabs.tsx';
import { Checkbox, Select } from '../../components/controls/fields.tsx';
import { DATA_KIND_TITLES } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { EegFields } from './EegFields.tsx';
import { EEG_OUTCOMES, extractionWith, isFactor } from './outcomes.ts';
import type { Asked } from './use-answer.ts';

interface Props {
  question: Question;
  asked: Asked;
  onChange(question: Question): void;
}

const KINDS = { compare: t('Compare'), relate: t('Relate'), describe: t('Describe') };
const CORRECTION_OPTIONS: Record<Correction, string> = {
  holm: t('Holm: no false finding'),
  fdr: t('False discovery: few false findings'),
  cluster: t('Clusters of neighbours'),
  none: t('None [correction]'),
};

type Option = readonly [string | undefined, string];
const optionsOf = (variables: readonly Pick<Variable, 'id' | 'title'>[]): Option[] =>
  variables.map(({ id, title }) => [id, wordAll(title, t)]);

/** The levels of a factor that take part. */
function LevelTicks({
  factor,
  question,
  onChange,
}: {
  factor: Factor | null | undefined;
  question: Question;
  onChange(only: Question['only']): void;
}): ReactNode {
  if (!factor || factor.levels.length < 3) return null;
  const names = factor.levels.map(({ name }) => name);
  const chosen = question.only.find(([id]) => id === factor.id)?.[1] ?? names;
  const toggle = (name: string, isOn: boolean): void => {
    const own = names.filter((one) => (one === name ? isOn : chosen.includes(one)));
    if (own.length > 0)
      onChange([
        ...question.only.filter(([id]) => id !== factor.id),
        ...(own.length < names.length ? [[factor.id, own] as Question['only'][number]] : []),
      ]);
  };
  return (
    <div className="row wrap small ticks" role="group" aria-label={wordAll(factor.title, t)}>
      {factor.levels.map(({ name, title }) => (
        <Checkbox key={name} checked={chosen.includes(name)} onChange={(isOn) => toggle(name, isOn)}>
          {wordAll(title, t)}
        </Checkbox>
      ))}
    </div>
  );
}

export function QuestionForm({ question, asked: { answer, features, design }, onChange }: Props): ReactNode {
  const { study } = useWorkspace();
  const { outcome, between, within, since, against, covariates, only, test, dataKind } = question;
  const kind =
    test === 'describe' || test === 'cronbach' ? 'describe' : against === undefined ? 'compare' : 'relate';
  const { columns, sessions } = studyTable(study, 'participant', dataKind);
  const main = columns.filter(({ isDetail }) => !isDetail);
  const numbers = [...main, ...columns.filter(({ isDetail }) => isDetail)].filter(
    ({ type }) => type === 'number',
  );
  const factors = main.filter((one) => isFactor(study, one));
  const levels = levelsOf(study, sessions);
  const repeats = [
    ...factors.filter(({ scope }) => scope !== 'participant'),
    ...ROW_FACTORS.filter(({ id }) =>
      id === 'session'
        ? sessions.length > new Set(sessions.map(({ participant }) => participant)).size
        : levels.includes(id),
    ),
  ];
  const isEeg = (id?: string): id is string =>
    id !== undefined && question.extraction !== undefined && !isVariable(study, id);
  const score = numbers.find(({ id }) => id === outcome);
  const earlier = numbers.filter(
    (one) =>
      score &&
      one !== score &&
      !one.isDetail &&
      one.scope === score.scope &&
      String(one.range) === String(score.range),
  );

  /** A choice that the change outdates goes back to the usual. */
  const change = (changes: Partial<Question>): void => {
    const next = { ...question, test: kind === 'describe' ? test : undefined, ...changes };
    const usesEeg = [next.outcome, next.against].some((id) => id !== undefined && !isVariable(study, id));
    const gone = [
      ...(between === next.between ? [] : [between, next.between]),
      ...(within === next.within ? [] : [within, next.within]),
    ];
    const hasBoth = next.between !== undefined && (next.within ?? next.since) !== undefined;
    onChange({
      ...next,
      extraction: usesEeg ? next.extraction : undefined,
      ...(!usesEeg && { isAveraged: false }),
      ...((next.isAveraged || !next.outcome?.slice(2).includes('*')) &&
        !changes.correction &&
        !(usesEeg && !next.outcome?.startsWith('*')) && { correction: 'holm' }),
      only: next.only.filter(([id]) => !gone.includes(id)),
      covariates: next.covariates.filter((id) =>
        id === BASELINE ? hasBoth : id !== next.outcome && id !== next.between && id !== next.against,
      ),
    });
  };
  const setKind = (wanted: keyof typeof KINDS): void => {
    const first = outcome ?? numbers.find(({ source }) => source === 'scored')?.id ?? numbers.at(0)?.id;
    const plain = {
      ...questionSchema.parse({}),
      dataKind,
      between: undefined,
      within: undefined,
      since: undefined,
      against: undefined,
      test: undefined,
    };
    if (wanted === 'describe') change({ ...plain, outcome: undefined, between, test: 'describe' });
    else
      change({
        ...plain,
        outcome: first,
        ...(wanted === 'compare'
          ? { between }
          : { against: numbers.find(({ id }) => id !== first)?.id ?? first }),
      });
  };
  const measureField = (
    label: string,
    part: 'outcome' | 'against',
    variables: readonly Variable[],
  ): ReactNode => {
    const id = question[part];
    const settings = JSON.stringify(question.extraction?.features[0]);
    const eeg = sessions.some(hasEeg) && (part === 'outcome' || !isEeg(outcome)) ? EEG_OUTCOMES : [];
    const current = isEeg(id)
      ? (eeg.find(({ feature }) => JSON.stringify(feature) === settings)?.feature ?? id)
      : id;
    return (
      <>
        <Select<string | FeatureSettings | undefined>
          label={label}
          value={current}
          options={[
            ...(id === undefined
              ? [[undefined, t('Choose…')] as const]
              : isEeg(id) && current === id
                ? [[id, id] as const]
                : []),
            ...optionsOf(variables.filter(({ isDetail }) => !isDetail)),
            ...eeg.map(({ title, feature }) => [feature, t('EEG: {title}', { title })] as const),
            ...optionsOf(variables.filter(({ isDetail }) => isDetail)),
          ]}
          onChange={(chosen) =>
            change(
              typeof chosen === 'object'
                ? {
                    [part]: part === 'outcome' ? '*.*.*' : '*.*.*',
                    extraction: extractionWith(chosen, question.extraction),
                    since: undefined,
                    isAveraged: false,
                    correction: chosen === SPECTRUM && part === 'outcome' ? 'cluster' : 'holm',
                  }
                : { [part]: chosen, since: undefined },
            )
          }
        />
        {isEeg(id) && (
          <EegFields
            name={id}
            question={question}
            features={features}
            canBeSeveral={part === 'outcome'}
            onChange={(name, more) => change({ [part]: name, ...more })}
          />
        )}
      </>
    );
  };
  const none: Option = [undefined, t('Nothing')];
  const adjusters = [
    ...main.filter(
      (one) =>
        canBeTarget(one) && one.scope === 'participant' && ![outcome, between, against].includes(one.id),
    ),
    ...(between !== undefined && (within ?? since) !== undefined
      ? [{ id: BASELINE, title: say`The first measure` }]
      : []),
  ];
  const filter = only.find(([id]) => id !== between && id !== within);
  const filters = [...factors, ...(levels.includes('phase') ? [ROW_FACTORS[2]] : [])]
    .filter(({ id }) => id !== between && id !== within)
    .flatMap(({ id, title }) =>
      levelsOfFactor(study, id, dataKind).map(
        ({ name, title: own }) => [JSON.stringify([id, [name]]), t(joined([title, own], ': '))] as const,
      ),
    );
  const kinds = dataKindsIn(study.sessions);
  return (
    <section className="card stack scroll question" aria-label={t('Question')}>
      <Tabs
        label={t('Kind of question')}
        titles={KINDS}
        value={kind}
        onChange={(wanted) => wanted !== kind && setKind(wanted)}
      />
      {kinds.length > 1 && (
        <Select
          label={t('Data')}
          value={dataKind ?? kinds[0]}
          options={kinds.map((one) => [one, DATA_KIND_TITLES[one]])}
          onChange={(one) => change({ dataKind: one })}
        />
      )}
      {kind === 'describe' ? (
        <Select
          label={t('What to describe')}
          value={outcome}
          options={[
            [undefined, t('The participants (Table 1)')],
            ...main
              .filter(({ source, type }) => source === 'scored' && type === 'number')
              .map(({ id, title }) => [id, t('Consistency of {title}', { title })] as const),
          ]}
          onChange={(id) =>
            change({ outcome: id, test: id === undefined ? 'describe' : 'cronbach', between: undefined })
          }
        />
      ) : (
        measureField(
          t('Outcome'),
          'outcome',
          kind === 'compare' ? [...new Set([...main.filter(canBeTarget), ...numbers])] : numbers,
        )
      )}
      {kind === 'relate' && measureField(t('Against'), 'against', numbers)}
      {kind !== 'relate' && test !== 'cronbach' && (
        <>
          <Select
            label={t('Between people, by')}
            value={between}
            options={[
              none,
              ...optionsOf(
                factors.filter(({ scope, key }) => !isNarrower(scope, 'session') && key !== VISIT),
              ),
            ]}
            onChange={(id) => change({ between: id })}
          />
          <LevelTicks
            factor={design?.between}
            question={question}
            onChange={(own) => change({ only: own })}
          />
        </>
      )}
      {kind !== 'describe' && (
        <>
          <Select
            label={t('Within people, by')}
            value={since === undefined ? within : `since ${since}`}
            options={[
              none,
              ...optionsOf(repeats),
              ...(kind === 'compare' ? earlier : []).map(
                ({ id, title }) => [`since ${id}`, t('Change since {title}', { title })] as const,
              ),
            ]}
            onChange={(id) =>
              change(
                id?.startsWith('since ')
                  ? { within: undefined, since: id.slice(6) }
                  : { within: id, since: undefined },
              )
            }
          />
          <LevelTicks factor={design?.within} question={question} onChange={(own) => change({ only: own })} />
        </>
      )}
      {filters.length > 0 && (
        <Select
          label={t('Only where')}
          value={filter && JSON.stringify(filter)}
          options={[[undefined, t('All the data')], ...filters]}
          onChange={(own) =>
            change({
              only: [
                ...only.filter((one) => one !== filter),
                ...(own ? [JSON.parse(own) as Question['only'][number]] : []),
              ],
            })
          }
        />
      )}
      {kind !== 'describe' && adjusters.length > 0 && (
        <div className="field" role="group" aria-label={t('Adjust for')}>
          <span className="label">{t('Adjust for')}</span>
          <div className="row wrap small ticks">
            {adjusters.map(({ id, title }) => (
              <Checkbox
                key={id}
                checked={covariates.includes(id)}
                onChange={(isOn) =>
                  change({
                    covariates: isOn
                      ? [...covariates, id].slice(-10)
                      : covariates.filter((one) => one !== id),
                  })
                }
              >
                {wordAll(title, t)}
              </Checkbox>
            ))}
          </div>
        </div>
      )}
      {kind !== 'describe' && (answer ?? test) && (
        <div className="stack tight">
          <Select
            label={t('Test')}
            value={answer?.test ?? test}
            options={(answer?.offered ?? [test, undefined]).map((id) => [
              id,
              id ? t(TESTS[id].title) : t('The one that fits'),
            ])}
            onChange={(id) => change({ test: id === answer?.offered[0] ? undefined : id })}
          />
          {answer && <p className="muted small">{t(TESTS[answer.test].reason)}</p>}
        </div>
      )}
      {((answer?.findings.length ?? 0) > 1 || question.correction !== 'holm') && (
        <Select
          label={t('Correction for many tests')}
          value={question.correction}
          options={CORRECTIONS.filter(
            (one) => one !== 'cluster' || !answer || canCluster(answer.frame, question),
          ).map((one) => [one, CORRECTION_OPTIONS[one]])}
          onChange={(correction) => change({ correction, test: correction === 'cluster' ? undefined : test })}
        />
      )}
    </section>
  );
}
