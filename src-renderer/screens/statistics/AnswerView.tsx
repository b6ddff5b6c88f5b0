import { useMemo, useState, type ReactNode } from 'react';
import { byStrength, inDetail, type Answer } from '../../../src-shared/analysis/inference/answer.ts';
import {
  answerTitle,
  effectSentence,
  leftOutOf,
  leftOutSentence,
  overviewSentence,
  testSentence,
} from '../../../src-shared/analysis/inference/sentences.ts';
import {
  detailTables,
  outcomesTable,
  tableOne,
  type ResultTable,
} from '../../../src-shared/analysis/inference/tables.ts';
import type { Figure } from '../../../src-shared/figures/figure.ts';
import { peopleFigures } from '../../../src-shared/figures/people-figures.ts';
import { scalpFigures } from '../../../src-shared/figures/scalp-figures.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Callout, Warnings } from '../../components/layout/Callout.tsx';
import { Explained } from '../../components/layout/Explained.tsx';
import { VirtualTable } from '../../components/layout/VirtualTable.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { dateTime } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { FigureView } from '../../plots/FigureView.tsx';
import { attempt } from '../../state/notices.ts';
import { useKeeping } from './use-answer.ts';

function TableView({
  table,
  chosen,
  onChoose,
}: {
  table: ResultTable;
  chosen?: number;
  onChoose?(row: number): void;
}): ReactNode {
  const { title, head, rows, note } = wordAll(table, t);
  return (
    <section className="stack tight result-table">
      <h3>{title}</h3>
      <VirtualTable
        isCompact
        label={title}
        className={onChoose && 'outcomes'}
        head={head.map((text, at) => (
          <th key={at} className={at > 0 ? 'number' : undefined}>
            <Explained text={text} />
          </th>
        ))}
        rows={rows}
        rowOf={([name, ...cells], row) => ({
          className: onChoose && 'opens',
          'aria-current': row === chosen,
          onClick: () => onChoose?.(row),
          children: (
            <>
              <th scope="row" className="wraps">
                {onChoose ? (
                  <button type="button" className="plain">
                    {name}
                  </button>
                ) : (
                  name
                )}
              </th>
              {cells.map((text, at) => (
                <td key={at} className="number">
                  {text}
                </td>
              ))}
            </>
          ),
        })}
      />
      {note && (
        <p className="muted small">
          <Explained text={note} />
        </p>
      )}
    </section>
  );
}

export function AnswerView({ answer }: { answer: Answer }): ReactNode {
  const keeping = useKeeping(answer);
  const [outcome, setOutcome] = useState<string>();
  const ordered = useMemo(() => byStrength(answer), [answer]);
  const chosen = Math.max(
    0,
    ordered.findIndex((one) => one.outcome === outcome),
  );
  const finding = useMemo(
    () => (ordered.length > 0 ? inDetail(answer, ordered[chosen]) : undefined),
    [answer, ordered, chosen],
  );
  const overall = useMemo(() => scalpFigures(answer), [answer]);
  const own = useMemo(() => (finding ? peopleFigures(answer, finding) : []), [answer, finding]);
  const isSeveral = ordered.length > 1;
  const { features, question } = answer;
  const figuresOf = (figures: Figure[]): ReactNode =>
    figures.map((figure) => <FigureView key={figure.name} figure={figure} />);
  const [beside, ...below] = finding ? detailTables(answer, finding) : [tableOne(answer.frame)];
  return (
    <section className="card stack scroll grow statistics-answer" aria-label={t('Result')} tabIndex={0}>
      <h2 className="row">
        {wordAll(answerTitle(answer), t)} <DataKindBadge kind={question.dataKind!} />
      </h2>
      {keeping && (
        <Callout tone="caution">
          <div className="row">
            <p className="grow">
              <strong>
                {t('The data has changed since this analysis was kept. Below is today’s result.')}
              </strong>{' '}
              {t('On {date} it was: {finding}', {
                date: dateTime(keeping.stale.keptAt),
                finding: keeping.stale.finding,
              })}
            </p>
            <Button onClick={() => attempt(keeping.replace())}>{t('Keep today’s')}</Button>
          </div>
        </Callout>
      )}
      {isSeveral && (
        <>
          <p className="lead" role="status">
            <Explained text={t(overviewSentence(answer))} />
          </p>
          <div className="figure-row">{figuresOf(overall)}</div>
          <TableView
            table={outcomesTable(answer, ordered)}
            chosen={chosen}
            onChoose={(row) => setOutcome(ordered[row].outcome)}
          />
          <hr />
        </>
      )}
      <div className="stack tight">
        {finding && (
          <p className="lead" role={isSeveral ? undefined : 'status'}>
            <Explained text={t(effectSentence(answer, finding))} />
          </p>
        )}
        <p className="muted">
          {finding && <Explained text={`${t(testSentence(answer, finding))} `} />}
          {t(leftOutSentence(leftOutOf(answer, finding), true))}
        </p>
      </div>
      <div className="figure-row">
        {figuresOf(own)}
        {beside && <TableView table={beside} />}
      </div>
      {below.map((table, at) => (
        <TableView key={at} table={table} />
      ))}
      <Warnings warnings={[...answer.warnings, ...(features?.warnings ?? [])]} />
    </section>
  );
}
