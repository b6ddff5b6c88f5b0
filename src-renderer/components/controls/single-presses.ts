// One press, one step. The second half of a double press would land on whatever the first has brought up.

import { TEXT_ENTRY } from './use-keys.ts';

/** The usual limit of a double click. */
const DOUBLE_PRESS_MS = 500;
/** The keys that move a protocol, or tick a box in it. */
const MOVING_KEYS = ['Enter', ' ', 'r', 's', 'u', 'y'];
const CONTROLS = 'a, button, label, [role=radio], [type=checkbox], [type=radio], tr.opens';

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

function isTyping({ key, target, ctrlKey, metaKey }: KeyboardEvent): boolean {
  if (!(target instanceof Element) || ctrlKey || metaKey) return false;
  return target.matches(key === 'Enter' ? 'textarea' : TEXT_ENTRY);
}

/** A control that people click many times over, such as Next page, is marked `data-repeats`. */
export function takeSinglePresses(isProtocolRunning: () => boolean): void {
  let last = { key: '', atMs: 0 };
  const onClick = (event: MouseEvent): void => {
    if (event.detail === 0) return;
    last = { key: '', atMs: 0 };
    const control = (event.target as Element).closest(CONTROLS);
    if (event.detail > 1 && control && !control.closest('[data-repeats]')) swallow(event);
  };
  const onKey = (event: KeyboardEvent): void => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (key === last.key && (event.repeat || event.timeStamp - last.atMs < DOUBLE_PRESS_MS))
      return swallow(event);
    const moves = isProtocolRunning() && MOVING_KEYS.includes(key) && !isTyping(event);
    last = { key: moves ? key : '', atMs: event.timeStamp };
  };
  // The button going down would take the focus from a field that has just been given it.
  for (const type of ['mousedown', 'click'] as const)
    window.addEventListener(type, onClick, { capture: true });
  window.addEventListener('keydown', onKey, { capture: true });
}
