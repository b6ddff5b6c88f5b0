import { protocolById, withOptions } from '../../src-shared/study/protocol.ts';
import { connectDevice, listDevices } from '../devices/registry.ts';
import { readSettings } from '../store/settings.ts';
import type { Context, Handlers } from './context.ts';

export function recordingHandlers({ db, recorder }: Context): Handlers<'devices' | 'recording'> {
  return {
    'devices.list': () => listDevices(),
    'recording.status': () => recorder.status,
    'recording.connect': ({ device, speed }) =>
      recorder.connect(() =>
        connectDevice(device, {
          speed,
          settings: readSettings(db),
          readCortexSecret: () => null,
          signal: new AbortController().signal,
        }),
      ),
    'recording.disconnect': () => recorder.disconnect(),
    'recording.start': ({ participant, protocol, baseline, durationSec }) => {
      const settings = readSettings(db);
      const options = {
        situations: settings.situations,
        baseline: baseline ?? settings.baseline,
        durationSec,
      };
      return {
        sessionId: recorder.start({
          participant,
          protocol: withOptions(protocolById(protocol), options),
          severeFrom: settings.hamaBands.severe,
        }),
      };
    },
    'recording.command': (command) => recorder.command(command),
    'recording.dismiss': () => recorder.dismiss(),
  };
}
