import { randomInt } from 'node:crypto';
import { previewObstacle } from '../../src-shared/api/preview.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say, stock } from '../../src-shared/messages/message.ts';
import { plannedVisit } from '../../src-shared/study/plan/plan.ts';
import type { Breathing } from '../../src-shared/study/protocol/protocol-schema.ts';
import {
  isExposure,
  mediaIn,
  protocolById,
  stepsOf,
  withOptions,
  type Protocol,
} from '../../src-shared/study/protocol/protocol.ts';
import { mediaOfRungs } from '../../src-shared/study/protocol/rung.ts';
import { bandsIn } from '../../src-shared/study/released-keys.ts';
import { needsSignal } from '../../src-shared/study/run/run-state.ts';
import { ladderOf } from '../../src-shared/study/variables/ladder.ts';
import type { Destination } from '../recording/destination.ts';
import { closeInterrupted } from '../recording/recovery.ts';
import { readPerson } from '../store/entries.ts';
import { checkMedia } from '../store/media.ts';
import { findParticipant } from '../store/participants.ts';
import { readStudy } from '../store/plans.ts';
import { checkIsOwn, listProtocols } from '../store/protocols.ts';
import { readSettings, updateSettings } from '../store/settings.ts';
import type { Context, Handlers } from './context.ts';

export function recordingHandlers(
  { db, recorder, changed }: Context,
  destination: Destination,
): Handlers<'recording'> {
  const start = (
    participant: string,
    chosen: Protocol,
    baseline: boolean,
    durationSec?: number,
    visitName?: string,
    breathing?: Partial<Breathing>,
  ): number => {
    const settings = readSettings(db);
    const { situations, arithmetic: blocks } = settings;
    const protocol = withOptions(chosen, {
      situations,
      baseline,
      blocks,
      durationSec,
      breathing,
      seed: randomInt(2 ** 31),
    });
    if (!stepsOf(protocol).some(needsSignal))
      throw new UserError(
        say`Without its baseline this protocol records nothing. Start it with the baseline.`,
      );
    const code = findParticipant(db, participant)?.code ?? null;
    const ladder = code !== null && stepsOf(protocol).some(isExposure) ? ladderOf(readPerson(db, code)) : [];
    checkMedia(db, code, [...mediaIn(protocol), ...mediaOfRungs(ladder)]);
    return recorder.start({ participant, protocol, visitName, severeFrom: bandsIn(settings).severe });
  };
  const checkCanPreview = (): void => {
    const obstacle = previewObstacle(recorder.status);
    if (obstacle) throw new UserError(obstacle);
  };
  return {
    'recording.status': () => recorder.status,
    'recording.connect': async ({ device, speed }) => {
      const { name, dataKind, channels } = await recorder.connect({ id: device, speed });
      if (dataKind === 'measured' && channels.length > 0)
        changed(updateSettings(db, { lastHeadset: { id: device, name } }));
    },
    'recording.addSensor': async ({ device, speed }) => {
      const { name, dataKind } = await recorder.addSensor({ id: device, speed });
      if (dataKind === 'measured') changed(updateSettings(db, { lastSensor: { id: device, name } }));
    },
    'recording.removeSensor': ({ device }) => recorder.removeSensor(device),
    'recording.cancelConnecting': () => recorder.cancelConnecting(),
    'recording.heartRates': () => recorder.heart.rates,
    'recording.disconnect': () => recorder.disconnect(),
    'recording.concerns': () => recorder.concerns(),
    'recording.impedance': async () =>
      Object.entries(await recorder.measureImpedance()).map(([name, kiloOhms]) => ({ name, kiloOhms })),
    'recording.start': ({
      participant,
      protocol,
      visit,
      baseline = readSettings(db).baseline,
      durationSec,
      breathing,
    }) => {
      const chosen =
        typeof protocol === 'string' ? protocolById(protocol, listProtocols(db)) : checkIsOwn(protocol);
      const visitName = visit === undefined ? undefined : plannedVisit(readStudy(db, 'plan'), visit).name;
      return { sessionId: start(participant, chosen, baseline, durationSec, visitName, breathing) };
    },
    'recording.preview': async ({ protocol, speed }) => {
      checkCanPreview();
      await recorder.connect({ id: 'simulator', speed });
      // Checked again, since another window may have started a session while the simulator connected.
      checkCanPreview();
      try {
        destination.inMemory(() => start(stock('Preview'), protocol, true));
      } catch (error) {
        await recorder.disconnect();
        throw error;
      }
    },
    'recording.resume': ({ id }) => recorder.resume(id, bandsIn(readSettings(db)).severe),
    'recording.closeInterrupted': ({ id }) => changed(closeInterrupted(db, id)),
    'recording.command': (command) => recorder.command(command),
    'recording.onset': (onset) => recorder.noteOnset(onset),
    'recording.dismiss': () => recorder.dismiss(),
  };
}
