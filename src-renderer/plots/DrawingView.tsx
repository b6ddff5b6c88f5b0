import './plots.css';
import type { ReactNode } from 'react';
import type { Worded } from '../../src-shared/messages/wording.ts';
import type { Drawing } from '../../src-shared/reports/drawing.ts';

export function DrawingView({ label, drawing }: { label: string; drawing: Worded<Drawing> }): ReactNode {
  const { width, height, shapes } = drawing;
  return (
    <svg className="drawing" viewBox={`0 0 ${width} ${height}`} role="img" direction="ltr" aria-label={label}>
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
