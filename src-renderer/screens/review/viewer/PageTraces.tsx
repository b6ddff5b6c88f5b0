import {
  type CSSProperties,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  useState,
} from 'react';
import { clamp } from '../../../../src-shared/numbers.ts';
import type { CleanView } from '../../../../src-shared/analysis/extraction/clean-view.ts';
import { filterZeroPhase } from '../../../../src-shared/signal/biquad.ts';
import { type Derivation, derive } from '../../../../src-shared/signal/derivations.ts';
import { emptyBlock, type SampleBlock, sliceBlock } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { t } from '../../../i18n.ts';
import { display, filterParts, sectionsFor } from '../../../plots/display.ts';
import { MARGINS_PX } from '../../../plots/trace-overlays.ts';
import { Traces } from '../../../plots/Traces.tsx';
import { useStore } from '../../../store.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { ChannelNames } from './ChannelNames.tsx';
import { TraceLayer } from './TraceLayer.tsx';
import type { Editing } from './use-editing.ts';
import type { Page } from './use-page.ts';
import type { Paging } from './use-paging.ts';
import { view } from './view.ts';

/** Below this the names cannot be read, so further channels scroll. */
const LEAST_ROW_PX = 13;

function withoutMargins(block: SampleBlock, { span, blockStartSample }: Page): SampleBlock {
  const from = span.startSample - blockStartSample;
  return sliceBlock(block, from, from + span.sampleCount);
}

/** The cleaned samples for the same stretch as a page's block. */
function cleanedFor({ block, blockStartSample }: Page, cleaned: CleanView): SampleBlock {
  const result = emptyBlock(block.length, block[0].length);
  const shift = cleaned.startSample - blockStartSample;
  if (shift < block[0].length)
    result.forEach((channel, index) =>
      channel.set(
        cleaned.block[index].subarray(Math.max(0, -shift), channel.length - shift),
        Math.max(0, shift),
      ),
    );
  return result;
}

function oncePerPage(make: (page: Page) => SampleBlock[]): (page: Page) => SampleBlock[] {
  const made = new WeakMap<Page, SampleBlock[]>();
  return (page) => made.get(page) ?? made.set(page, make(page)).get(page)!;
}

interface Props {
  session: Session;
  page: Page;
  /** The page that is likely to be next, to be filtered while this one is read. */
  ahead: Page | null;
  cleaned: CleanView | null;
  rows: Derivation[];
  gutterPx: number;
  paging: Paging;
  editing: Editing;
}

export function PageTraces({
  session,
  page,
  ahead,
  cleaned,
  rows,
  gutterPx,
  paging,
  editing,
}: Props): ReactNode {
  const shown = useStore(display);
  const { isNegativeUp } = useStore(view);
  const { mainsHz } = useWorkspace().settings;
  const { sampleRateHz, gaps } = session;
  const box = useRef<HTMLDivElement>(null);
  const [heightPx, setHeightPx] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setHeightPx(contentRect.height - MARGINS_PX.top - MARGINS_PX.bottom),
    );
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, []);
  const rowCount = clamp(Math.floor(heightPx / LEAST_ROW_PX), 1, rows.length);
  const [wantedRow, setWantedRow] = useState(0);
  const firstRow = Math.min(wantedRow, rows.length - rowCount);
  const visible = useMemo(() => rows.slice(firstRow, firstRow + rowCount), [rows, firstRow, rowCount]);
  // The cleaned and the stored signal pass the same montage and filter, so that they differ only by the cleaning.
  const blocksOf = useMemo(() => {
    const sections = sectionsFor(shown, sampleRateHz, mainsHz);
    return oncePerPage((one) => {
      const filtered = (block: SampleBlock): SampleBlock =>
        withoutMargins(
          filterParts(derive(block, visible), one.blockStartSample, gaps, (channel) =>
            filterZeroPhase(channel, sections),
          ),
          one,
        );
      return [...(cleaned ? [cleanedFor(one, cleaned)] : []), one.block].map(filtered);
    });
  }, [cleaned, visible, gaps, shown, sampleRateHz, mainsHz]);
  const blocks = blocksOf(page);
  const prepare = useEffectEvent(blocksOf);
  useEffect(() => {
    if (ahead) prepare(ahead);
  }, [ahead]);
  // Held, so that asking for the next page does not paint this one again first.
  const traces = useMemo(
    () => (
      <Traces
        channels={visible.map(({ name }) => name)}
        electrodes={visible.map(({ electrodes }) => electrodes)}
        badChannels={session.review.badChannels}
        sampleRateHz={session.sampleRateHz}
        block={blocks[0]}
        behind={blocks[1]}
        startSample={page.span.startSample}
        rowUv={shown.rowUv}
        isNegativeUp={isNegativeUp}
        centre={shown.filter === 'Off'}
        gutterPx={gutterPx}
        timeline={{ ...session, rejected: cleaned?.removals.filter(({ kind }) => kind === 'rejected') }}
      />
    ),
    [session, page, cleaned, visible, blocks, shown, isNegativeUp, gutterPx],
  );
  const { top, right, bottom } = MARGINS_PX;
  const margins = { '--margins': `${top}px ${right}px ${bottom}px` } as CSSProperties;
  return (
    <div ref={box} className="page-traces" style={margins}>
      {heightPx > 0 && (
        <>
          {traces}
          <div className="over-traces">
            <ChannelNames
              rows={rows}
              rowPx={heightPx / rowCount}
              badChannels={session.review.badChannels}
              editing={editing}
              onScroll={setWantedRow}
            />
            <TraceLayer
              session={session}
              span={page.span}
              rows={visible}
              block={blocks[0]}
              paging={paging}
              editing={editing}
            />
          </div>
          {rowCount < rows.length && (
            <span className="row-count small muted figures" title={t('Scroll the names, or press ↑ and ↓')}>
              {rowCount}/{rows.length}
            </span>
          )}
        </>
      )}
    </div>
  );
}
