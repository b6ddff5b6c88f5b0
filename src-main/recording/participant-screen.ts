import type { ApiEvent, Reply, Transport } from '../../src-shared/api/contract.ts';
import {
  PARTICIPANT_INPUTS,
  type ParticipantEvent,
  type ParticipantMethod,
} from '../../src-shared/api/participant-contract.ts';
import { participantView, type ParticipantView } from '../../src-shared/api/participant-view.ts';
import { toFailure, UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import type { MediaFile } from '../../src-shared/study/protocol/media.ts';
import type { Settings } from '../../src-shared/study/settings.ts';
import { validate } from '../../src-shared/validate.ts';
import { logError } from '../log.ts';
import type { Recorder } from './recorder.ts';

type MediaReader = (code: string, digest: string) => MediaFile | undefined;

/** The whole API of the participant's window. It can act only on what that window shows now. */
export class ParticipantScreen implements Transport<ParticipantEvent> {
  /** Set by the host. It opens the window, or gives the address at which the therapist's page must open it. */
  open = (): string | null => {
    throw new UserError(say`The participant screen needs the Stillwave window.`);
  };

  readonly #recorder: Recorder;
  readonly #readSettings: () => Settings;
  readonly #onPresence: (isOpen: boolean) => void;
  readonly #readMedia: MediaReader;
  readonly #listeners = new Set<(event: ParticipantEvent) => void>();
  #settings: Settings | null = null;
  #sent = '';

  constructor(
    recorder: Recorder,
    readSettings: () => Settings,
    onPresence: (isOpen: boolean) => void,
    readMedia: MediaReader,
  ) {
    this.#readMedia = readMedia;
    this.#recorder = recorder;
    this.#readSettings = readSettings;
    this.#onPresence = onPresence;
  }

  get isOpen(): boolean {
    return this.#listeners.size > 0;
  }

  get #view(): ParticipantView {
    return participantView(this.#recorder.status.visit, (this.#settings ??= this.#readSettings()));
  }

  request(method: string, input: unknown): Promise<Reply> {
    try {
      if (!Object.hasOwn(PARTICIPANT_INPUTS, method))
        throw new UserError(say`There is no method "${method}".`);
      return Promise.resolve({ ok: true, value: this.#handle(method as ParticipantMethod, input) });
    } catch (error) {
      if (error instanceof UserError) return Promise.resolve({ ok: false, failure: toFailure(error) });
      // Its message could name a file or a participant.
      logError(error);
      return Promise.resolve({
        ok: false,
        failure: { ...toFailure(new UserError(say`That did not work.`)), expected: false },
      });
    }
  }

  /** The screen counts as open while anything listens. */
  subscribe(listener: (event: ParticipantEvent) => void): () => void {
    this.#listeners.add(listener);
    this.#sent = '';
    this.#onPresence(true);
    return () => void (this.#listeners.delete(listener) && this.#onPresence(this.isOpen));
  }

  /** Takes the core's events, and passes none of them on. */
  follow({ name }: ApiEvent): void {
    if (name === 'changed') this.#settings = null;
    if (!this.isOpen || !['changed', 'recorder', 'samples'].includes(name)) return;
    const payload = this.#view;
    const json = JSON.stringify(payload);
    if (json === this.#sent) return;
    this.#sent = json;
    for (const listener of this.#listeners) listener({ name: 'view', payload });
  }

  #handle(method: ParticipantMethod, input: unknown): ParticipantView | MediaFile | void {
    const view = this.#view;
    const { kind } = view.scene;
    if (method === 'view') return validate(PARTICIPANT_INPUTS.view, input) ?? view;
    if (method === 'media') {
      const { digest } = validate(PARTICIPANT_INPUTS.media, input);
      const file =
        view.ahead?.some((one) => one.digest === digest) &&
        this.#readMedia(this.#recorder.status.visit!.participant, digest);
      if (!file) throw new UserError(say`That is not shown now.`);
      return file;
    }
    if (method === 'onset') return this.#recorder.noteOnset(validate(PARTICIPANT_INPUTS.onset, input));
    if (method === 'halt')
      return kind === 'stimulus' || kind === 'pacer' ? this.#recorder.command({ type: 'halt' }) : undefined;
    if (method === 'rate' && kind === 'stimulus')
      return this.#recorder.command({ type: 'rate', ...validate(PARTICIPANT_INPUTS.rate, input) });
    if (method === 'solve') {
      const key = validate(PARTICIPANT_INPUTS.solve, input);
      // A key just after the block has ended is no fault.
      return kind === 'problem' ? this.#recorder.command({ type: 'solve', ...key }) : undefined;
    }
    if (kind !== 'form' || method === 'rate')
      throw new UserError(say`There is nothing for the participant to fill in now.`);
    this.#recorder.command(
      method === 'answer'
        ? { type: 'answer', ...validate(PARTICIPANT_INPUTS.answer, input) }
        : { type: 'next', ...validate(PARTICIPANT_INPUTS.finish, input) },
    );
  }
}
