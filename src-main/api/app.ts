import manifest from '../../package.json' with { type: 'json' };
import { readSettings, updateSettings } from '../store/settings.ts';
import type { Context, Handlers } from './context.ts';

export function appHandlers({
  db,
  folder,
  host,
  secret,
  recorder,
  changed,
}: Context): Handlers<'app' | 'settings'> {
  return {
    'app.info': () => ({
      version: manifest.version,
      workspace: folder,
      nativeDialogs: host.chooseFile !== undefined,
      hasCortexSecret: secret.has(),
      isCortexSecretSealed: secret.isSealed(),
    }),
    'settings.get': () => readSettings(db),
    'settings.update': (changes) => {
      updateSettings(db, changes);
      const settings = readSettings(db);
      if ('lslOutlet' in changes || 'lslMarkerStream' in changes) void recorder.markers.configure(settings);
      return changed(settings);
    },
  };
}
