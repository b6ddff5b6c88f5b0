import type { KeyboardEvent } from 'react';
import { useRef, useState, type ReactNode } from 'react';
import type { BeatFault } from '../../../../src-shared/heart/correct.ts';
import { clamp } from '../../../../src-shared/numbers.ts';
import { durationSecOf, type Session } from '../../../../src-shared/study/session/session.ts';
import { percent } from '../../../../src-shared/text.ts';
import { t } from '../../../i18n.ts';
import { edit } from '../edit.ts';
import type { StreamPage } from './use-streams.ts';
const FAULT_TITLES: Record<BeatFault['kind'], string> = {
  ectopic: t('Early beat'),
  extra: t('Extra beat'),
  missed: t('Missed beat'),
};
const NUDGE_SEC = 0.01;
/** No heart beats twice within this, so a click nearer to a beat is the second of a double click. */
const LEAST_APART_SEC = 0.15;
const DRAG_PX = 3;

interface Props {
  session: Session;
  page: StreamPage;
  isEditing: boolean;
  /** The top of the wave near a time. */
  snap(sec: number): number;
}

/** A mark for each beat. While editing, a click adds one, and each can be dragged or deleted. */
export function BeatLayer({ session, page: { period, beats }, isEditing, snap }: Props): ReactNode {
  const layer = useRef<HTMLDivElement>(null);
  const [drag, setDrag] = useState<{ sec: number; fromPx: number; toSec: number | null } | null>(null);
  const addedSec = useRef({ sec: NaN, atMs: 0 });
  const lengthSec = period.toSec - period.fromSec;
  const leftOf = (sec: number): string => percent((sec - period.fromSec) / lengthSec, 3);
  const isShown = (sec: number): boolean => sec >= period.fromSec && sec < period.toSec;
  const secAtPx = (clientX: number): number => {
    const { left, width } = layer.current!.getBoundingClientRect();
    return period.fromSec + clamp((clientX - left) / width, 0, 1) * lengthSec;
  };
  const change = (before: number | null, after: number | null): void => {
    const kept = (sec: number | null): number | null =>
      sec && Number(clamp(sec, 0, durationSecOf(session)).toFixed(3));
    edit(session, { kind: 'beat', before: kept(before), after: kept(after) });
  };
  const add = (sec: number, atMs: number): void => {
    const taken = [...beats.beatsSec, ...(atMs - addedSec.current.atMs < 1000 ? [addedSec.current.sec] : [])];
    if (taken.some((one) => Math.abs(one - sec) < LEAST_APART_SEC)) return;
    addedSec.current = { sec, atMs };
    change(null, sec);
  };
  const shown = beats.beatsSec.filter(isShown);
  const onKey = (event: KeyboardEvent, sec: number, at: number): void => {
    const next = shown.at(at + 1) ?? period.toSec;
    const actions: Record<string, () => void> = {
      Delete: () => change(sec, null),
      Backspace: () => change(sec, null),
      Insert: () => add(snap((sec + next) / 2), event.timeStamp),
      ArrowLeft: () => change(sec, sec - NUDGE_SEC),
      ArrowRight: () => change(sec, sec + NUDGE_SEC),
    };
    if (!(event.key in actions)) return;
    event.stopPropagation();
    if (!event.repeat) actions[event.key]();
  };
  return (
    <div
      ref={layer}
      className={isEditing ? 'beat-layer editing' : 'beat-layer'}
      onPointerDown={({ target, clientX, button, timeStamp }) =>
        isEditing && button === 0 && target === layer.current && add(snap(secAtPx(clientX)), timeStamp)
      }
    >
      {beats.faults
        .filter(({ kind, sec }) => kind === 'missed' && isShown(sec))
        .map(({ sec }) => (
          <span key={sec} className="beat missed" title={FAULT_TITLES.missed} style={{ left: leftOf(sec) }} />
        ))}
      {shown.map((sec, at) => {
        const fault = beats.faults.find((one) => one.sec === sec)?.kind;
        const isAdded = session.review.beats?.added.includes(sec);
        const title = `${fault ? FAULT_TITLES[fault] : isAdded ? t('Beat set in review') : t('Heartbeat')}, ${sec.toFixed(2)} s`;
        const look = {
          className: `beat ${fault ?? (isAdded ? 'added' : '')}`,
          title,
          style: { left: leftOf(drag?.sec === sec ? (drag.toSec ?? sec) : sec) },
        };
        // By its place in the row, so that a beat that was nudged keeps the focus.
        return isEditing ? (
          <button
            key={at}
            type="button"
            {...look}
            aria-label={title}
            onKeyDown={(event) => onKey(event, sec, at)}
            onPointerDown={({ currentTarget, pointerId, clientX }) => {
              currentTarget.setPointerCapture(pointerId);
              setDrag({ sec, fromPx: clientX, toSec: null });
            }}
            onPointerMove={({ clientX }) =>
              drag &&
              (drag.toSec !== null || Math.abs(clientX - drag.fromPx) > DRAG_PX) &&
              setDrag({ ...drag, toSec: secAtPx(clientX) })
            }
            onPointerUp={() => drag?.toSec && change(sec, drag.toSec)}
            onLostPointerCapture={() => setDrag(null)}
          />
        ) : (
          <span key={at} {...look} />
        );
      })}
    </div>
  );
}
