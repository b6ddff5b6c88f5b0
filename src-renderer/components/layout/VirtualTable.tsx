import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, type ComponentProps, type ReactNode } from 'react';
import { range } from '../../../src-shared/numbers.ts';

/** Up to here every row is drawn, so that the browser's own search finds it. */
const MAX_WHOLE_COUNT = 200;

interface Props<T> {
  label: string;
  /** The cells of the heading row. */
  head: ReactNode;
  rows: readonly T[];
  /** The props of a row's `tr`, its cells among them. */
  rowOf(row: T, index: number): ComponentProps<'tr'>;
  className?: string;
  isCompact?: boolean;
  /** Below the rows. */
  children?: ReactNode;
}

/** A scrolling table that draws only the rows in sight. */
export function VirtualTable<T>({
  label,
  head,
  rows,
  rowOf,
  className = '',
  isCompact,
  children,
}: Props<T>): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const isWhole = rows.length <= MAX_WHOLE_COUNT;
  // eslint-disable-next-line react-hooks/incompatible-library -- Nothing that it returns leaves this component.
  const virtual = useVirtualizer({
    count: rows.length,
    enabled: !isWhole,
    getScrollElement: () => scroller.current,
    estimateSize: () => (isCompact ? 30 : 38),
    overscan: 10,
  });
  const items = virtual.getVirtualItems();
  const indices = isWhole ? range(rows.length) : items.map(({ index }) => index);
  const spacer = (height: number): ReactNode =>
    !isWhole && height > 0 && <tr aria-hidden style={{ height }} />;
  return (
    <div ref={scroller} className={`scroll ${className}`}>
      <table className={isCompact ? 'compact' : undefined} aria-label={label} aria-rowcount={rows.length + 1}>
        <thead>
          <tr aria-rowindex={1}>{head}</tr>
        </thead>
        <tbody>
          {spacer(items.at(0)?.start ?? 0)}
          {indices.map((index) => (
            <tr
              key={index}
              data-index={index}
              aria-rowindex={index + 2}
              ref={isWhole ? undefined : virtual.measureElement}
              {...rowOf(rows[index], index)}
            />
          ))}
          {spacer(virtual.getTotalSize() - (items.at(-1)?.end ?? 0))}
        </tbody>
      </table>
      {children}
    </div>
  );
}
