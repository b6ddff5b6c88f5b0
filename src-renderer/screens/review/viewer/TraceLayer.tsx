import { type PointerEvent, type ReactNode, useRef, useState } from 'react';
import { clamp } from '../../../../src-shared/numbers.ts';
import type { Derivation } from '../../../../src-shared/signal/derivations.ts';
import { endOf, type SampleBlock, type Span } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { clockTime, percent } from '../../../../src-shared/text.ts';
import { t } from '../../../i18n.ts';
import { bandsOf } from '../../../plots/trace-overlays.ts';
import { useStore } from '../../../store.ts';
import { selectAnnotation, type Selection, selection, suggestion } from '../selection.ts';
import { type Grip, gripAt, shifted, spanBetween } from './gestures.ts';
import type { Editing } from './use-editing.ts';
import type { Paging } from './use-paging.ts';
import { useWheel } from './use-wheel.ts';

/** How near an edge must be to be held, and how far a press must go to be a drag. */
const REACH_PX = 5;
const CURSORS = { start: 'ew-resize', end: 'ew-resize', body: 'grab' };

/** `across` and `down` are shares of the layer, so a point stays under the pointer when the page moves. */
interface Point {
  across: number;
  down: number;
  widthPx: number;
}

interface Drag {
  fromSample: number;
  fromRow: number;
  /** Null while drawing a new span. */
  grip: Grip | null;
  shape: Selection | null;
}

interface Props {
  session: Session;
  span: Span;
  rows: Derivation[];
  /** What is drawn, for the readout. */
  block: SampleBlock;
  paging: Paging;
  editing: Editing;
}

function pointOf({ currentTarget, clientX, clientY }: PointerEvent): Point {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  return { across: clamp((clientX - left) / width, 0, 1), down: (clientY - top) / height, widthPx: width };
}

/** Takes the pointer, and draws what follows it, so that the traces under it need no redrawing. */
export function TraceLayer({ session, span, rows, block, paging, editing }: Props): ReactNode {
  const layer = useRef<HTMLDivElement>(null);
  const selected = useStore(selection);
  const suggested = useStore(suggestion);
  const [pointer, setPointer] = useState<Point | null>(null);
  const [drag, setDrag] = useState<Drag | null>(null);
  useWheel(layer, paging);

  const sampleAt = ({ across }: Point): number => span.startSample + across * span.sampleCount;
  const rowAt = ({ down }: Point): number => clamp(Math.floor(down * rows.length), 0, rows.length - 1);
  const reachAt = ({ widthPx }: Point): number => (REACH_PX * span.sampleCount) / widthPx;
  const gripOn = (shape: Selection | null, point: Point): Grip | null =>
    shape && (shape.channels?.some((name) => rows[rowAt(point)].electrodes.includes(name)) ?? true)
      ? gripAt(shape, sampleAt(point), reachAt(point))
      : null;
  const heldAt = (point: Point): Grip | null =>
    editing.refusal && selected?.annotation ? null : gripOn(selected, point);

  const shapeOf = (event: PointerEvent, { fromSample, fromRow, grip, shape }: Drag): Selection | null => {
    const point = pointOf(event);
    const bySamples = sampleAt(point) - fromSample;
    if (!shape && Math.abs(bySamples) < reachAt(point)) return null;
    if (grip && selected) return { ...selected, ...shifted(selected, grip, bySamples, session.sampleCount) };
    const crossed = rows.slice(Math.min(fromRow, rowAt(point)), Math.max(fromRow, rowAt(point)) + 1);
    const channels = session.channels.filter((name) =>
      crossed.some(({ electrodes }) => electrodes.includes(name)),
    );
    return {
      ...spanBetween(fromSample, sampleAt(point), session.sampleCount),
      channels: event.shiftKey && channels.length < session.channels.length ? channels : undefined,
    };
  };
  const release = (event: PointerEvent): void => {
    if (!drag) return;
    const shape = shapeOf(event, drag);
    if (shape) return drag.grip ? editing.reshape(shape) : selection.set(shape);
    // The shortest, so that one inside another can be reached.
    const hit = session.annotations
      .filter((one) => one.kind !== 'problem' && gripOn(one, pointOf(event)))
      .sort((a, b) => a.sampleCount - b.sampleCount)
      .at(0);
    if (hit) selectAnnotation(hit);
    else selection.set(null);
  };

  const outline = (className: string, shape: Selection | null): ReactNode => {
    if (!shape || shape.startSample > endOf(span) || endOf(shape) < span.startSample) return null;
    const [from, to] = [shape.startSample, endOf(shape)].map((sample) =>
      clamp((sample - span.startSample) / span.sampleCount, 0, 1),
    );
    const electrodes = rows.map((row) => row.electrodes);
    return bandsOf(electrodes, shape.channels).map(({ top, height }) => (
      <div
        key={top}
        className={className}
        style={{
          left: percent(from, 3),
          width: percent(to - from, 3),
          top: percent(top, 3),
          height: percent(height, 3),
        }}
      />
    ));
  };
  const readout = (point: Point): string => {
    const index = Math.min(Math.round(point.across * span.sampleCount), span.sampleCount - 1);
    const ms = Math.round((1000 * (span.startSample + index)) / session.sampleRateHz);
    const valueUv = block[rowAt(point)][index];
    const value = Number.isNaN(valueUv) ? t('no signal') : `${valueUv.toFixed(1).replace('-', '−')} µV`;
    return `${clockTime(ms / 1000)}.${String(ms % 1000).padStart(3, '0')}   ${rows[rowAt(point)].name}   ${value}`;
  };
  const grip = drag ? drag.grip : pointer && heldAt(pointer);
  return (
    <div
      ref={layer}
      className="trace-layer"
      tabIndex={-1}
      style={{ cursor: grip ? CURSORS[grip] : 'crosshair' }}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        const point = pointOf(event);
        const held = event.shiftKey ? null : heldAt(point);
        setDrag({ fromSample: sampleAt(point), fromRow: rowAt(point), grip: held, shape: null });
      }}
      onPointerMove={(event) => {
        setPointer(pointOf(event));
        if (drag) setDrag({ ...drag, shape: shapeOf(event, drag) });
      }}
      onPointerUp={release}
      onLostPointerCapture={() => setDrag(null)}
      onPointerLeave={() => setPointer(null)}
    >
      {outline('suggested', suggested)}
      {outline('selected', drag?.shape ?? selected)}
      {pointer && (
        <>
          <div className="cursor" style={{ left: percent(pointer.across, 3) }} />
          <span className="readout small figures">{readout(pointer)}</span>
        </>
      )}
    </div>
  );
}
