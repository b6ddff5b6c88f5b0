import { Fragment, type ReactNode } from 'react';
import { word, wordAll, type Voice, type Worded } from '../../../../src-shared/messages/wording.ts';
import { drawingOf } from '../../../../src-shared/reports/drawing.ts';
import type { Cell, Section, SectionOf } from '../../../../src-shared/reports/sections.ts';
import { Warnings } from '../../../components/layout/Callout.tsx';
import { Explained } from '../../../components/layout/Explained.tsx';
import { Missing } from '../../../components/study/badges.tsx';
import { DrawingView } from '../../../plots/DrawingView.tsx';

function CellView({ cell }: { cell: Worded<Cell> }): ReactNode {
  if (cell === null) return <Missing />;
  if (typeof cell === 'string') return <bdi>{cell}</bdi>;
  return (
    <span className="summary-bar">
      <span aria-hidden>
        <span style={{ width: `${100 * cell.share}%` }} />
      </span>
      <span className={cell.text.endsWith('%') ? 'share' : undefined}>{cell.text}</span>
    </span>
  );
}

function Table({ title, columns, rows }: Worded<SectionOf<'table'>>): ReactNode {
  const classOf = (index: number): string | undefined => (columns[index].isNumber ? 'number' : undefined);
  return (
    <table className="compact" aria-label={title}>
      <thead>
        <tr>
          {columns.map((column, index) => (
            <th key={index} className={classOf(index)}>
              <Explained text={column.title} />
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ cells: [name, ...cells], isStrong }, row) => (
          <tr key={row} className={isStrong ? 'strong' : undefined}>
            <th scope="row">
              <CellView cell={name} />
            </th>
            {cells.map((cell, index) => (
              <td key={index} className={classOf(index + 1)}>
                <CellView cell={cell} />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface Props {
  section: Worded<Section>;
  voice: Voice;
}

function Body({ section, voice }: Props): ReactNode {
  if (section.kind === 'table') return <Table {...section} />;
  if (section.kind === 'text')
    return (
      <p className="summary-text" dir="auto">
        {section.text}
      </p>
    );
  if (section.kind !== 'facts')
    return (
      <DrawingView label={section.title} drawing={wordAll(drawingOf(section), (one) => word(one, voice))} />
    );
  const half = Math.ceil(section.facts.length / 2);
  return (
    <div className="summary-facts">
      {[section.facts.slice(0, half), section.facts.slice(half)].map((facts, column) => (
        <dl key={column} className="facts">
          {facts.map(([name, text]) => (
            <Fragment key={name}>
              <dt>{name}</dt>
              <dd>{text}</dd>
            </Fragment>
          ))}
        </dl>
      ))}
    </div>
  );
}

export function SectionView({ section, voice }: Props): ReactNode {
  return (
    <section className="stack tight" aria-label={section.title}>
      <h2>{section.title}</h2>
      <Body section={section} voice={voice} />
      <Warnings warnings={section.cautions ?? []} />
      {section.notes && <p className="muted small">{section.notes.join(' ')}</p>}
    </section>
  );
}
