import { randomInt } from 'node:crypto';
import { protocolById, withOptions } from '../../src-shared/study/protocol.ts';
import { closeInterrupted } from '../recording/recovery.ts';
import { listProtocols } from '../store/protocols.ts';
import { readSettings, updateSettings } from '../store/settings.ts';
import type { Context, Handlers } from './context.ts';

export function recordingHandlers({ db, recorder, changed }: Context): Handlers<'recording'> {
  return {
    'recording.status': () => recorder.status,
    'recording.connect': async ({ device, speed }) => {
      const { name, dataKind } = await recorder.connect({ id: device, speed });
      if (dataKind === 'measured') changed(updateSettings(db, { lastHeadset: { id: device, name } }));
    },
    'recording.disconnect': () => recorder.disconnect(),
    'recording.concerns': () => recorder.concerns(),
    'recording.impedance': async () =>
      Object.entries(await recorder.measureImpedance()).map(([name, kiloOhms]) => ({ name, kiloOhms })),
    'recording.start': ({ participant, protocol, baseline, durationSec }) => {
      const settings = readSettings(db);
      const chosen = typeof protocol === 'string' ? protocolById(protocol, listProtocols(db)) : protocol;
      const options = {
        situations: settings.situations,
        baseline: baseline ?? settings.baseline,
        blocks: settings.arithmetic,
        durationSec,
        seed: randomInt(2 ** 31),
      };
      return {
        sessionId: recorder.start({
          participant,
          protocol: withOptions(chosen, options),
          severeFrom: settings.hamaBands.severe,
        }),
      };
    },
    'recording.resume': ({ id }) => recorder.resume(id, readSettings(db).hamaBands.severe),
    'recording.closeInterrupted': ({ id }) => changed(closeInterrupted(db, id)),
    'recording.command': (command) => recorder.command(command),
    'recording.dismiss': () => recorder.dismiss(),
  };
}
