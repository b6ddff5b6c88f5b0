import type { Settings } from '../../src-shared/study/settings.ts';
import { call } from '../api/client.ts';
import { attempt } from './notices.ts';
import { knowSettings } from './workspace.ts';

let last: Promise<unknown> = Promise.resolve();

/**
 * Changes are made one after another, each on the result of the last. Leaving a field and pressing a button are two
 * changes within one click, and the second must not undo the first.
 */
export function updateSettings(change: (current: Settings) => Partial<Settings>): Promise<void> {
  const done = last.then(async () => {
    knowSettings(await call('settings.update', change(await call('settings.get'))));
  });
  last = done.catch(() => undefined);
  return done;
}

/** For a control that cannot be wrong. */
export function setSettings(changes: Partial<Settings>): void {
  attempt(updateSettings(() => changes));
}
