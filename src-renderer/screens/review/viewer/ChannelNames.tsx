import { type ReactNode, useRef, useState } from 'react';
import type { Derivation } from '../../../../src-shared/signal/derivations.ts';
import { releaseKeys, useKeys } from '../../../components/controls/use-keys.ts';
import { t } from '../../../i18n.ts';
import { notify } from '../../../state/notices.ts';
import type { Editing } from './use-editing.ts';

interface Props {
  rows: Derivation[];
  rowPx: number;
  badChannels: string[];
  editing: Editing;
  onScroll(firstRow: number): void;
}

/** One tab stop, with the arrows inside it. The traces follow its scrolling. */
export function ChannelNames({ rows, rowPx, badChannels, editing, onScroll }: Props): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  const [focusedRow, setFocusedRow] = useState(0);
  const move = (by: number, isFar: boolean): void => {
    const element = list.current!;
    if (element.contains(document.activeElement) && !isFar)
      (element.children[focusedRow + by] as HTMLElement | undefined)?.focus();
    else element.scrollTop += by * (isFar ? element.clientHeight : rowPx);
  };
  useKeys({ ArrowUp: ({ shiftKey }) => move(-1, shiftKey), ArrowDown: ({ shiftKey }) => move(1, shiftKey) });
  const press = ({ electrodes }: Derivation, isShifted: boolean): void => {
    if (isShifted) editing.toggleChannels(electrodes);
    else if (electrodes.length === 1) editing.toggleBad(electrodes[0]);
    else notify(t('This row has two electrodes. Mark the bad one in the recorded or average montage.'));
  };
  return (
    <div
      ref={list}
      className="channel-names"
      role="toolbar"
      aria-orientation="vertical"
      aria-label={t('Bad channels')}
      onScroll={({ currentTarget }) => onScroll(Math.round(currentTarget.scrollTop / rowPx))}
    >
      {rows.map((row, index) => {
        const isBad = row.electrodes.some((name) => badChannels.includes(name));
        return (
          <button
            key={row.name}
            type="button"
            className={isBad ? 'bad' : undefined}
            style={{ height: rowPx }}
            tabIndex={index === Math.min(focusedRow, rows.length - 1) ? 0 : -1}
            aria-label={row.name}
            aria-pressed={isBad}
            title={
              isBad
                ? t('{name} is marked bad', { name: row.name })
                : t('Mark {name} as bad', { name: row.name })
            }
            onFocus={() => setFocusedRow(index)}
            onClick={({ shiftKey, detail }) => {
              press(row, shiftKey);
              if (detail > 0) releaseKeys();
            }}
          >
            {row.name}
          </button>
        );
      })}
    </div>
  );
}
