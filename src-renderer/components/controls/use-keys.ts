import { useEffect, useEffectEvent } from 'react';

/**
 * Handlers by `KeyboardEvent.key`, with letters in lower case, and after `Ctrl+` for Control or Command. A missing
 * handler leaves the key alone.
 */
export type KeyMap = Partial<Record<string, ((event: KeyboardEvent) => void) | false>>;

export const TEXT_ENTRY = 'textarea, select, input:not([type=checkbox], [type=radio])';
const REPEATING = /^(Arrow|Page)/;

function belongsToTarget({ key, target }: KeyboardEvent): boolean {
  if (!(target instanceof Element) || key === 'Escape') return false;
  if (target.matches(TEXT_ENTRY)) return true;
  if (key === 'Enter') return target.matches('a, button, summary');
  return key === ' ' && target.matches('button, input, summary');
}

/** The number row gives digits on every layout, also where it needs Shift for them, as in French. */
function nameOf({ key, code, ctrlKey, metaKey }: KeyboardEvent, keys: KeyMap): string {
  const name = key.length === 1 ? key.toLowerCase() : key;
  if (ctrlKey || metaKey) return `Ctrl+${name}`;
  return keys[name] ? name : (/^Digit(\d)$/.exec(code)?.[1] ?? name);
}

/** Binds keys for as long as the component is drawn, except while typing or in a dialog. */
export function useKeys(keys: KeyMap): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (event.altKey || event.defaultPrevented) return;
    if (document.querySelector('dialog[open]') || belongsToTarget(event)) return;
    const handle = keys[nameOf(event, keys)];
    if (!handle) return;
    event.preventDefault();
    // A key held too long must not rate several items or skip several situations.
    if (!event.repeat || REPEATING.test(event.key)) handle(event);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event);
    window.addEventListener('keydown', listener);
    return () => window.removeEventListener('keydown', listener);
  }, []);
}

/** After a click on a control, the keys go back to the protocol and to paging. */
export function releaseKeys(): void {
  if (document.activeElement?.matches(':hover')) (document.activeElement as HTMLElement).blur();
}

/** For a field that takes the focus with text in it: typing goes on at its end. */
export function focusAtEnd(field: HTMLInputElement | HTMLTextAreaElement | null): void {
  field?.focus();
  field?.setSelectionRange(field.value.length, field.value.length);
}
