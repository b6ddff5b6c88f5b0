import type { Database } from 'better-sqlite3';
import { randomUUID } from 'node:crypto';
import type { Headset, VisitStatus } from '../../src-shared/api/types.ts';
import { say, type Message } from '../../src-shared/messages/message.ts';
import { endOf, joinBlocks, sliceBlock, type SampleBlock } from '../../src-shared/signal/signal.ts';
import type { Protocol } from '../../src-shared/study/protocol/protocol.ts';
import type { Command } from '../../src-shared/study/run/commands.ts';
import {
  hasEnded,
  nextEventSample,
  phaseEndSample,
  planOf,
  type RunPlan,
  type RunState,
} from '../../src-shared/study/run/run-state.ts';
import {
  advanceRun,
  applyCommand,
  showFeedback,
  startRun,
  type Transition,
} from '../../src-shared/study/run/run.ts';
import { eventAt } from '../../src-shared/study/session/events.ts';
import type { Annotation, Gap, Session, SessionStatus } from '../../src-shared/study/session/session.ts';
import {
  insertSession,
  readRun,
  readSession,
  saveDevice,
  saveProgress,
  type DeviceChoice,
} from '../store/sessions.ts';
import { measuredLoss, type Loss } from './measured-gap.ts';
import { SessionWriter } from './session-writer.ts';
import type { Arrival } from './side-streams.ts';
import { StreamPlaces } from './stream-places.ts';

export interface VisitRequest {
  participant: string;
  protocol: Protocol;
  visitName?: string;
  severeFrom: number;
}

export const INTERRUPTED = say`The session was interrupted`;
const MEMORY_FULL = say`The disk was full for too long`;

function sessionStatusOf({ status }: RunState): SessionStatus {
  return status === 'active' || status === 'paused' ? 'recording' : status;
}

/** One running session: its sample clock, its protocol, and what it has yet to write. */
export class Visit {
  readonly #session: Session;
  readonly #plan: RunPlan;
  readonly #writer: SessionWriter;
  readonly #places: StreamPlaces;
  #state: RunState;
  #isBroken = false;
  #savedSampleCount = 0;

  constructor(session: Session, state: RunState, severeFrom: number, writer: SessionWriter) {
    this.#session = session;
    this.#plan = planOf(session.protocol, session.sampleRateHz, severeFrom);
    this.#state = state;
    this.#writer = writer;
    this.#places = new StreamPlaces(session, (stream) => writer.addRecords({ streams: [stream] }));
  }

  static begin(
    db: Database,
    headset: Headset,
    device: DeviceChoice,
    request: VisitRequest,
    limitBytes?: number,
  ): Visit {
    const { participant, protocol, visitName, severeFrom } = request;
    const { channels, sampleRateHz, dataKind, name: source } = headset;
    const { state } = startRun(planOf(protocol, sampleRateHz, severeFrom));
    const progress = { status: 'recording', sampleCount: 0 } as const;
    const startedAt = new Date().toISOString();
    const header = {
      ...progress,
      participant,
      protocol,
      visitName,
      channels,
      sampleRateHz,
      dataKind,
      source,
      startedAt,
      preprocessed: false,
    };
    const id = db
      .transaction(() => {
        const sessionId = insertSession(db, randomUUID(), header);
        saveDevice(db, sessionId, device);
        saveProgress(db, sessionId, { ...progress, run: state, savedAt: startedAt });
        return sessionId;
      })
      .immediate();
    return new Visit(readSession(db, id), state, severeFrom, new SessionWriter(db, id, limitBytes));
  }

  /** Goes on where an interrupted session stood. The time since then is a gap, and a timed step or a pause waits. */
  static resume(db: Database, session: Session, severeFrom: number): Visit {
    const { run, savedAt } = readRun(db, session);
    const visit = new Visit(session, run, severeFrom, new SessionWriter(db, session.id));
    const awaySec = (Date.now() - Date.parse(savedAt)) / 1000;
    visit.addGap(measuredLoss(awaySec * session.sampleRateHz, INTERRUPTED));
    if (visit.#plan.steps[run.stepIndex].kind === 'timed') visit.#isBroken = true;
    else if (!run.isHeld) visit.command({ type: 'resume' });
    visit.commit();
    return visit;
  }

  get status(): VisitStatus {
    const { id, participant, dataKind, protocol, sampleCount, phases, gaps, annotations } = this.#session;
    return {
      sessionId: id,
      participant,
      dataKind,
      protocol,
      plan: this.#plan,
      state: this.#state,
      isBroken: this.#isBroken,
      sampleCount,
      phases,
      gaps,
      annotations,
    };
  }

  get isStoringSignal(): boolean {
    return this.#state.signalStarted && !hasEnded(this.#state);
  }

  get hasPending(): boolean {
    // A session without EEG has no samples waiting, but the time that has passed must still be saved.
    return this.#writer.hasPending || this.unsavedSec > 0;
  }

  get unsavedSec(): number {
    return (this.#session.sampleCount - this.#savedSampleCount) / this.#plan.sampleRateHz;
  }

  get isDroppingSignal(): boolean {
    return this.#writer.isFull;
  }

  /** Returns whether the protocol moved on. */
  addSamples(block: SampleBlock): boolean {
    const before = this.#state;
    // Taken up to each phase's end in turn, so that a timed session ends on its exact sample.
    for (let offset = 0; offset < block[0].length && this.isStoringSignal;) {
      const room = (phaseEndSample(this.#plan, this.#state) ?? Infinity) - this.#session.sampleCount;
      const part = sliceBlock(block, offset, offset + room);
      if (this.#writer.isFull) this.#drop(part[0].length);
      else if (this.#session.channels.length > 0) this.#writer.addSamples(this.#session.sampleCount, part);
      offset += part[0].length;
      this.#advance(part[0].length);
    }
    return this.#state !== before;
  }

  /** `leadSamples` is how far it lies ahead of the signal so far; null if only its own count can tell. */
  addStream(arrival: Arrival, leadSamples: number | null): void {
    if (!this.isStoringSignal || this.#writer.isFull) return;
    const { sampleCount } = this.#session;
    const piece = this.#places.pieceOf(
      arrival,
      leadSamples === null ? null : sampleCount + leadSamples,
      sampleCount,
    );
    this.#writer.addPiece(piece, arrival.header.sampleRateHz);
  }

  /** Lost samples keep their place in time. Returns whether the protocol moved on. */
  addGap({ sampleCount, reason }: Loss): boolean {
    if (!this.isStoringSignal) return false;
    const before = this.#state;
    const startSample = this.#session.sampleCount;
    // A timed session ends on its exact sample, even within a gap.
    const isLastStep = this.#state.stepIndex === this.#plan.steps.length - 1;
    const endSample = (isLastStep ? phaseEndSample(this.#plan, this.#state) : null) ?? Infinity;
    const gap = { startSample, sampleCount: Math.min(sampleCount, endSample - startSample), reason };
    this.#keepGap(gap);
    this.#advance(gap.sampleCount);
    return this.#state !== before;
  }

  /** Pauses a running timed step because its signal is missing. Returns whether there was one. */
  hold(): boolean {
    if (this.#state.phaseStartSample === null || this.#plan.steps[this.#state.stepIndex].kind !== 'timed')
      return false;
    this.command({ type: 'pause' });
    return (this.#isBroken = true);
  }

  /**
   * `leadSamples` is how far the headset is ahead of what has arrived, which is where a marker belongs. `openLoss` is
   * an outage that is still going on, and is stored if the session ends in it.
   */
  command(command: Command, leadSamples = 0, openLoss: Loss | null = null): void {
    const transition = applyCommand(this.#plan, this.#state, command, this.#session.sampleCount);
    if (command.type === 'mark') return this.mark(command.text, 'marker', Math.max(0, leadSamples));
    if (openLoss && hasEnded(transition.state)) this.addGap(openLoss);
    if (!['pause', 'halt', 'rate', 'ask', 'extend', 'turn-to'].includes(command.type)) this.#isBroken = false;
    this.#take(transition);
  }

  show(feedback: number | null): void {
    this.#take(showFeedback(this.#plan, this.#state, feedback, this.#session.sampleCount));
  }

  note(event: Message, leadSamples: number): void {
    const startSample = Math.max(0, this.#session.sampleCount + Math.round(leadSamples));
    this.#annotate(eventAt(startSample, event));
  }

  mark(text: string, kind: Annotation['kind'], leadSamples: number): void {
    const startSample = this.#session.sampleCount + Math.round(leadSamples);
    if (!this.isStoringSignal || startSample < 0) return;
    this.#annotate({ startSample, sampleCount: 0, text, kind });
  }

  #annotate(annotation: Annotation): void {
    this.#take({ state: this.#state, phases: [], responses: [], annotations: [annotation] });
  }

  /** `held` is what the headset's driver has not yet placed. It is stored aside, for the case of a crash. */
  commit(held: SampleBlock[] = []): void {
    const isKept = held.length > 0 && this.isStoringSignal && !this.#writer.hasFailed;
    this.#writer.commit({
      status: sessionStatusOf(this.#state),
      sampleCount: this.#session.sampleCount,
      run: this.#state,
      savedAt: new Date().toISOString(),
      held: isKept ? joinBlocks(held) : undefined,
    });
    this.#savedSampleCount = this.#session.sampleCount;
  }

  #advance(sampleCount: number): void {
    this.#session.sampleCount += sampleCount;
    if (this.#session.sampleCount >= (nextEventSample(this.#plan, this.#state) ?? Infinity))
      this.#take(advanceRun(this.#plan, this.#state, this.#session.sampleCount));
  }

  /** The gap can grow in place: it is written only after the backlog before it, and by then there is room again. */
  #drop(sampleCount: number): void {
    const startSample = this.#session.sampleCount;
    const last = this.#session.gaps.at(-1);
    if (last?.reason === MEMORY_FULL && endOf(last) === startSample) last.sampleCount += sampleCount;
    else this.#keepGap({ startSample, sampleCount, reason: MEMORY_FULL });
  }

  #keepGap(gap: Gap): void {
    this.#session.gaps = [...this.#session.gaps, gap];
    this.#writer.addRecords({ gaps: [gap] });
  }

  #take({ state, ...records }: Transition): void {
    this.#state = state;
    this.#session.phases = [...this.#session.phases, ...records.phases];
    this.#session.annotations = [...this.#session.annotations, ...records.annotations];
    this.#writer.addRecords(records);
  }
}
