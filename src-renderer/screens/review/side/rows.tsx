// What the side panel's tables share.
import { Pencil } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { endOf, type Span } from '../../../../src-shared/signal/signal.ts';
import { canEdit } from '../../../../src-shared/study/review/review.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { IconButton } from '../../../components/controls/Button.tsx';

export interface TableProps {
  session: Session;
  /** Where the page begins. */
  sample: number;
  onMove(startSample: number): void;
}

/** For a row that leads to these spans, and is marked while the page begins between their start and their end. */
export function rowOver(
  spans: readonly Span[],
  sample: number,
  onMove: TableProps['onMove'],
): ComponentProps<'tr'> {
  const [{ startSample }] = spans;
  return {
    className: 'opens',
    'aria-current': sample >= startSample && sample < endOf(spans.at(-1)!),
    onClick: () => onMove(startSample),
  };
}

/** Opens a correction, without also pressing its row. */
export function Pen({
  session,
  label,
  onPress,
}: {
  session: Session;
  label: string;
  onPress(): void;
}): ReactNode {
  return (
    canEdit(session) && (
      <IconButton
        icon={Pencil}
        className="icon small-icon"
        label={label}
        onClick={(event) => {
          event.stopPropagation();
          onPress();
        }}
      />
    )
  );
}
