import { Fragment, type ReactNode } from 'react';
import { word, wordAll, type Voice, type Worded } from '../../../../src-shared/messages/wording.ts';
import { drawingOf } from '../../../../src-shared/reports/drawing.ts';
import type { Cell, Section, SectionOf } from '../../../../src-shared/reports/sections.ts';
import { Warnings } from '../../../components/layout/Callout.tsx';
import { Missing } from '../../../components/study/badges.tsx';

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
              {column.title}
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

function Plot({ section, voice }: { section: SectionOf<'plane' | 'series'>; voice: Voice }): ReactNode {
  const { width, height, shapes } = wordAll(drawingOf(section), (one) => word(one, voice));
  return (
    <svg
      className="summary-plot"
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      direction="ltr"
      aria-label={word(section.title, voice)}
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
            {shape.text}
          </text>
        );
      })}
    </svg>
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
  if (section.kind !== 'facts') return <Plot section={section} voice={voice} />;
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
