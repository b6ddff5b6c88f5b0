import manifest from '../../package.json' with { type: 'json' };
import { readSettings, updateSettings } from '../store/settings.ts';
import type { Context, Handlers } from './context.ts';

export function appHandlers({ db, folder, host, changed }: Context): Handlers<'app' | 'settings'> {
  return {
    'app.info': () => ({
      version: manifest.version,
      workspace: folder,
      nativeDialogs: host.chooseFile !== undefined,
    }),
    'settings.get': () => readSettings(db),
    'settings.update': (changes) => {
      updateSettings(db, changes);
      return changed(readSettings(db));
    },
  };
}
