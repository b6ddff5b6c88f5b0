import { type RefObject, useEffect, useEffectEvent, useRef } from 'react';
import type { Paging } from './use-paging.ts';
import { rescale } from './view.ts';

/** About one notch of a mouse wheel. A touchpad sends it in many small parts. */
const NOTCH_PX = 100;

/** The wheel moves in time; with Ctrl, or a pinch, it zooms about the pointer; with Alt it scales the traces. */
export function useWheel(target: RefObject<HTMLElement | null>, paging: Paging): void {
  const gatheredPx = useRef(0);
  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const { deltaX, deltaY, deltaMode, ctrlKey, metaKey, altKey, clientX } = event;
    const delta = Math.abs(deltaX) > Math.abs(deltaY) ? deltaX : deltaY;
    const px = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? delta : Math.sign(delta) * NOTCH_PX;
    if (!ctrlKey && !metaKey && !altKey) return paging.turn(px / NOTCH_PX / 10);
    gatheredPx.current += px;
    if (Math.abs(gatheredPx.current) < NOTCH_PX / 2) return;
    const by = Math.sign(gatheredPx.current);
    gatheredPx.current = 0;
    const { left, width } = target.current!.getBoundingClientRect();
    if (altKey) rescale(by);
    else paging.zoom(by, (clientX - left) / width);
  });
  useEffect(() => {
    const element = target.current!;
    const listener = (event: WheelEvent): void => onWheel(event);
    // React's own wheel listeners are passive, and could not keep Ctrl from zooming the window.
    element.addEventListener('wheel', listener, { passive: false });
    return () => element.removeEventListener('wheel', listener);
  }, [target]);
}
