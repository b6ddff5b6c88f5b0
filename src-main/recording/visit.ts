import { randomUUID } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import type { Headset, VisitStatus } from '../../src-shared/api/types.ts';
import { type SampleBlock, sliceBlock } from '../../src-shared/signal/signal.ts';
import { type Protocol, stepsOf } from '../../src-shared/study/protocol.ts';
import {
  advanceRun,
  applyCommand,
  type Command,
  startRun,
  type Transition,
} from '../../src-shared/study/run.ts';
import { hasEnded, phaseEndSample, type RunPlan, type RunState } from '../../src-shared/study/run-state.ts';
import type { Session, SessionStatus } from '../../src-shared/study/session.ts';
import { insertSession, readSession, saveProgress } from '../store/sessions.ts';
import { SessionWriter } from './session-writer.ts';

export interface VisitRequest {
  participant: string;
  protocol: Protocol;
  severeFrom: number;
}

function sessionStatusOf({ status }: RunState): SessionStatus {
  return status === 'active' || status === 'paused' ? 'recording' : status;
}

/** One running session: its sample clock, its protocol, and what it has yet to write. */
export class Visit {
  readonly #session: Session;
  readonly #plan: RunPlan;
  readonly #writer: SessionWriter;
  #state: RunState;

  private constructor(db: Database, session: Session, plan: RunPlan, state: RunState) {
    this.#session = session;
    this.#plan = plan;
    this.#state = state;
    this.#writer = new SessionWriter(db, session.id);
  }

  static begin(db: Database, headset: Headset, { participant, protocol, severeFrom }: VisitRequest): Visit {
    const { channels, sampleRateHz, dataKind, name: source } = headset;
    const plan = { steps: stepsOf(protocol), sampleRateHz, severeFrom };
    const { state } = startRun(plan);
    const progress = { status: 'recording', sampleCount: 0 } as const;
    const id = db
      .transaction(() => {
        const startedAt = new Date().toISOString();
        const header = {
          ...progress,
          participant,
          protocol,
          channels,
          sampleRateHz,
          dataKind,
          source,
          startedAt,
          preprocessed: false,
        };
        const sessionId = insertSession(db, randomUUID(), header);
        saveProgress(db, sessionId, { ...progress, run: state });
        return sessionId;
      })
      .immediate();
    return new Visit(db, readSession(db, id), plan, state);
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
    return this.#writer.hasPending;
  }

  /** Returns whether the protocol moved on. */
  addSamples(block: SampleBlock): boolean {
    let moved = false;
    // Taken up to each phase's end in turn, so that a timed session ends on its exact sample.
    for (let offset = 0; offset < block[0].length && this.isStoringSignal;) {
      const room = (phaseEndSample(this.#plan, this.#state) ?? Infinity) - this.#session.sampleCount;
      const part = sliceBlock(block, offset, offset + room);
      this.#writer.addSamples(this.#session.sampleCount, part);
      this.#session.sampleCount += part[0].length;
      offset += part[0].length;
      if (part[0].length === room) {
        this.#take(advanceRun(this.#plan, this.#state, this.#session.sampleCount));
        moved = true;
      }
    }
    return moved;
  }

  /** Lost samples keep their place in time. */
  addGap(sampleCount: number, reason: string): void {
    if (!this.isStoringSignal) return;
    const startSample = this.#session.sampleCount;
    // A timed session ends on its exact sample, even within a gap.
    const isLastStep = this.#state.stepIndex === this.#plan.steps.length - 1;
    const endSample = (isLastStep ? phaseEndSample(this.#plan, this.#state) : null) ?? Infinity;
    const gap = { startSample, sampleCount: Math.min(sampleCount, endSample - startSample), reason };
    this.#session.gaps = [...this.#session.gaps, gap];
    this.#writer.addRecords({ gaps: [gap] });
    this.#session.sampleCount += gap.sampleCount;
    this.#take(advanceRun(this.#plan, this.#state, this.#session.sampleCount));
  }

  command(command: Command): void {
    this.#take(applyCommand(this.#plan, this.#state, command, this.#session.sampleCount));
  }

  commit(): void {
    this.#writer.commit({
      status: sessionStatusOf(this.#state),
      sampleCount: this.#session.sampleCount,
      run: this.#state,
    });
  }

  #take({ state, ...records }: Transition): void {
    this.#state = state;
    this.#session.phases = [...this.#session.phases, ...records.phases];
    this.#session.annotations = [...this.#session.annotations, ...records.annotations];
    this.#writer.addRecords(records);
  }
}
