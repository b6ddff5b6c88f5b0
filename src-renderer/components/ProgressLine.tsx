import type { ReactNode } from 'react';
import type { Progress } from '../../src-shared/pipeline/context.ts';
import { Button } from './Button.tsx';

function timeLeft(remainingSec: number | null): string {
  if (remainingSec === null || remainingSec < 5) return '';
  return remainingSec < 90
    ? `, about ${5 * Math.round(remainingSec / 5)} s left`
    : `, about ${Math.round(remainingSec / 60)} min left`;
}

interface Props extends Progress {
  remainingSec?: number | null;
  cancel(): void;
}

export function ProgressLine({ stage, done, total, remainingSec = null, cancel }: Props): ReactNode {
  return (
    <div className="row">
      <div className="stack tight grow">
        <span className="small figures">
          {stage}
          {total > 1 && `: ${Math.floor(done)} of ${total}`}
          {timeLeft(remainingSec)}
        </span>
        <progress aria-label={stage} value={done} max={total} />
      </div>
      <Button onClick={cancel}>Cancel</Button>
    </div>
  );
}
