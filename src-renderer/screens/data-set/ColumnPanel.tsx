import { useMemo, type ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { RATING } from '../../../src-shared/study/questionnaires/built-in.ts';
import { RULES } from '../../../src-shared/study/variables/cohort.ts';
import { levelByRule } from '../../../src-shared/study/variables/labels.ts';
import {
  distributionOf,
  type Distribution,
  type Filter,
} from '../../../src-shared/study/variables/table-view.ts';
import { scopeOfLevel, type Column } from '../../../src-shared/study/variables/table.ts';
import { isNarrower, valueWords } from '../../../src-shared/study/variables/variable.ts';
import { Checkbox, NumberField, Select } from '../../components/controls/fields.tsx';
import { Bars } from '../../components/layout/Bars.tsx';
import { isLevelVariable, ValueView } from '../../components/study/scores.tsx';
import { t } from '../../i18n.ts';
import { RatingPlane } from '../../plots/RatingPlane.tsx';
import { changeView, type Shown, type View } from './view.ts';

/** With more values than this, a category is searched and not ticked. */
const MAX_TICK_COUNT = 20;

interface Props {
  shown: Shown;
  column: Column;
  filters: View['filters'];
}

function Spread({
  column,
  distribution: { bins, areWhole, figures, count, missingCount },
}: {
  column: Column;
  distribution: Distribution;
}): ReactNode {
  const listedBins =
    bins.length > MAX_TICK_COUNT
      ? bins.toSorted((a, b) => b.count - a.count).slice(0, MAX_TICK_COUNT / 2)
      : bins;
  const most = Math.max(1, ...listedBins.map((bin) => bin.count));
  const figure = (value: number | null): string =>
    value === null ? '–' : wordAll(valueWords({ ...column, decimals: undefined }, value), t);
  return (
    <>
      <Bars
        label={t('Distribution')}
        bars={listedBins.map(({ value, upTo, count }) => ({
          key: String(value),
          label: (
            <span className="clip bin">
              {upTo === undefined ? (
                <ValueView variable={column} value={value} />
              ) : areWhole ? (
                `${value} – ${upTo - 1}`
              ) : (
                `${value} – < ${upTo}`
              )}
            </span>
          ),
          share: count / most,
          text: String(count),
          colour: isLevelVariable(column) ? `var(--level-${value})` : undefined,
        }))}
      />
      <p className="muted small">
        {t('{count} with a value, {missingCount} missing.', { count, missingCount })}{' '}
        {listedBins.length < bins.length &&
          t('The commonest of {count} values are shown.', { count: bins.length })}
        {figures &&
          t('Mean {mean}, SD {sd}, median {median}, from {min} to {max}.', {
            mean: figure(figures.mean),
            sd: figure(figures.sd),
            median: figure(figures.median),
            min: figure(figures.min),
            max: figure(figures.max),
          })}
      </p>
    </>
  );
}

function FilterFields({ shown, column, filters }: Props): ReactNode {
  const filter = filters.get(column.key) ?? {};
  const change = (changes: Filter): void =>
    changeView({ filters: new Map(filters).set(column.key, { ...filter, ...changes }) });
  // Of all rows, so that a value which is unticked can be ticked again.
  const values = useMemo(
    () =>
      column.type === 'category'
        ? distributionOf(shown.table.rows, column).bins.map(({ value }) => value)
        : [],
    [shown.table.rows, column],
  );
  const { hidden = [] } = filter;
  return (
    <>
      {column.type === 'number' ? (
        <div className="halves">
          <NumberField label={t('From [lowest]')} value={filter.min} onChange={(min) => change({ min })} />
          <NumberField label={t('To [highest]')} value={filter.max} onChange={(max) => change({ max })} />
        </div>
      ) : values.length > 0 && values.length <= MAX_TICK_COUNT ? (
        <div className="tick-grid values">
          {values.map((value) => (
            <Checkbox
              key={value}
              checked={!hidden.includes(value)}
              onChange={(isKept) =>
                change({ hidden: isKept ? hidden.filter((one) => one !== value) : [...hidden, value] })
              }
            >
              <ValueView variable={column} value={value} />
            </Checkbox>
          ))}
        </div>
      ) : (
        <input
          type="search"
          aria-label={t('Contains')}
          placeholder={t('Contains')}
          value={filter.text ?? ''}
          onChange={({ target }) => change({ text: target.value })}
        />
      )}
      <Checkbox checked={filter.isPresent === true} onChange={(isPresent) => change({ isPresent })}>
        {t('Only rows that have a value')}
      </Checkbox>
    </>
  );
}

/** The distribution of one column over the rows that are shown, and its filter. */
export function ColumnPanel(props: Props): ReactNode {
  const {
    shown: { table, offered, rows },
    column,
  } = props;
  const distribution = useMemo(() => distributionOf(rows, column), [rows, column]);
  const rule = RULES.find(({ id }) => id === column.key);
  const isOnPlane =
    table.level === 'trial' && (rule !== undefined || RATING.scale.items.some(({ id }) => id === column.id));
  return (
    <aside className="card flush sections scroll class-panel" aria-label={t('Distribution and filter')}>
      <section className="stack">
        <Select
          label={t('Column')}
          value={column.key}
          options={[...table.keys, ...offered].map(({ key, title }) => [key, wordAll(title, t)] as const)}
          onChange={(focus) => changeView({ focus })}
        />
        <Spread column={column} distribution={distribution} />
        {column.type === 'number' && isNarrower(column.scope, scopeOfLevel(table.level)) && (
          <p className="muted small">{t('Each value is a mean over what its row holds.')}</p>
        )}
      </section>
      <section className="stack tight">
        <h2>{t('Filter')}</h2>
        <FilterFields {...props} />
      </section>
      {isOnPlane && (
        <section className="stack">
          <h2>{t('Trials by rating')}</h2>
          <RatingPlane
            ratings={rows
              .map(({ places }) => places.at(0)?.trial?.rating)
              .filter((one) => one !== null && one !== undefined)}
            levelOf={rule && ((rating) => levelByRule(rule, rating))}
          />
          {rule?.note && <p className="muted small">{t(term(rule.note))}</p>}
        </section>
      )}
    </aside>
  );
}
