import { Fragment, type ReactNode } from 'react';
import { drawingOf } from '../../../../src-shared/reports/drawing.ts';
import type { Cell, Section, SectionOf } from '../../../../src-shared/reports/sections.ts';
import { Missing } from '../../../components/study/badges.tsx';
import { Warnings } from '../../../components/layout/Callout.tsx';
import { told } from '../../../i18n.ts';

function CellView({ cell }: { cell: Cell }): ReactNode {
  if (cell === null) return <Missing />;
  if (typeof cell === 'string') return <bdi>{told(cell)}</bdi>;
  return (
    <span className="summary-bar">
      <span aria-hidden>
        <span style={{ width: `${100 * cell.share}%` }} />
      </span>
      <span className={cell.text.endsWith('%') ? 'share' : undefined}>{told(cell.text)}</span>
    </span>
  );
}

/** The catalogue has a band's name without its unit. */
function columnTitle(title: string): string {
  const unit = / \((dB|µV²)\)$/.exec(title);
  return unit ? `${told(title.slice(0, unit.index))}${unit[0]}` : told(title);
}

function Table({ title, columns, rows }: SectionOf<'table'>): ReactNode {
  const classOf = (index: number): string | undefined => (columns[index].isNumber ? 'number' : undefined);
  return (
    <table className="compact" aria-label={told(title)}>
      <thead>
        <tr>
          {columns.map((column, index) => (
            <th key={index} className={classOf(index)}>
              {columnTitle(column.title)}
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

function Plot({ section }: { section: SectionOf<'plane' | 'series'> }): ReactNode {
  const { width, height, shapes } = drawingOf(section);
  return (
    <svg
      className="summary-plot"
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={told(section.title)}
    >
      {shapes.map((shape, key) => {
        const colour = `var(--${shape.ink})`;
        if (shape.kind === 'dot')
          return <circle key={key} cx={shape.x} cy={shape.y} r={shape.radius} fill={colour} />;
        return shape.kind === 'line' ? (
          <polyline
            key={key}
            points={shape.points.join(' ')}
            fill="none"
            stroke={colour}
            strokeWidth={shape.width}
            strokeDasharray={shape.dash?.join(' ')}
            strokeLinejoin="round"
          />
        ) : (
          <text
            key={key}
            transform={`translate(${shape.x} ${shape.y}) rotate(${shape.isUpright ? -90 : 0})`}
            fill={colour}
            fontSize={shape.size}
            textAnchor={shape.anchor}
            dominantBaseline="central"
          >
            {told(shape.text)}
          </text>
        );
      })}
    </svg>
  );
}

function Body({ section }: { section: Section }): ReactNode {
  if (section.kind === 'table') return <Table {...section} />;
  if (section.kind === 'text')
    return <p className="summary-text">{section.isOwnWords ? section.text : told(section.text)}</p>;
  if (section.kind !== 'facts') return <Plot section={section} />;
  const half = Math.ceil(section.facts.length / 2);
  return (
    <div className="summary-facts">
      {[section.facts.slice(0, half), section.facts.slice(half)].map((facts, column) => (
        <dl key={column} className="facts">
          {facts.map(([name, text]) => (
            <Fragment key={name}>
              <dt>{told(name)}</dt>
              <dd>{told(text)}</dd>
            </Fragment>
          ))}
        </dl>
      ))}
    </div>
  );
}

export function SectionView({ section }: { section: Section }): ReactNode {
  return (
    <section className="stack tight" aria-label={told(section.title)}>
      <h2>{told(section.title)}</h2>
      <Body section={section} />
      <Warnings warnings={section.cautions ?? []} />
      {section.notes && <p className="muted small">{told(section.notes.join(' '))}</p>}
    </section>
  );
}
