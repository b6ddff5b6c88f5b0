// Random presses in both windows, on what each last drew, with doubles, reloads and restarts.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ParticipantScreen } from '../../../src-main/recording/participant-screen.ts';
import { recoverInterrupted } from '../../../src-main/recording/recovery.ts';
import { Visit } from '../../../src-main/recording/visit.ts';
import { readSession } from '../../../src-main/store/sessions.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { participantView } from '../../../src-shared/api/participant-view.ts';
import { DEFAULT_SETTINGS } from '../../../src-shared/study/settings.ts';
import {
  ARITHMETIC_STRESS,
  SIX_SITUATIONS,
  withOptions,
} from '../../../src-shared/study/protocol/protocol.ts';
import { hasEnded, phaseEndSample, turnOf } from '../../../src-shared/study/run/run-state.ts';
import { partsOf } from '../../../src-shared/study/session/parts.ts';
import { testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';

const HEADSET = { channels: ['Cz'], sampleRateHz: 8, dataKind: 'simulated', name: 'Test' };
const SEVERE_FROM = 26;
const BLOCKS = { order: 'control-first', blockSec: 10, levels: [1] };
const STRESS = withOptions(ARITHMETIC_STRESS, { baseline: true, situations: [], blocks: BLOCKS, seed: 7 });

const kinds = (weights) =>
  fc.oneof(...Object.entries(weights).map(([kind, weight]) => ({ weight, arbitrary: fc.constant(kind) })));
const presses = fc.array(
  fc.record({
    // Weighted so that most visits get to their closing forms.
    kind: kinds({
      proceed: 30,
      wait: 4,
      answer: 3,
      next: 5,
      unchanged: 1,
      pause: 4,
      resume: 3,
      skip: 3,
      repeat: 3,
      'wind-down': 1,
      theirAnswer: 2,
      theirFinish: 4,
      restart: 2,
    }),
    number: fc.nat(150),
    isDoubled: fc.boolean(),
    // Otherwise the window has yet to hear of the last change.
    isReloaded: fc.nat(3).map((draw) => draw > 0),
  }),
  { maxLength: 80, size: 'max' },
);

/** The visit, and a log of it that is kept as a person in the room would keep it. */
class Room {
  isHeld = false;
  given = new Set();
  confirmedForms = new Set();
  situations = new Map();

  constructor(workspace, protocol) {
    this.workspace = workspace;
    const request = { participant: 'P01', protocol, severeFrom: SEVERE_FROM };
    this.visit = Visit.begin(workspace.db, HEADSET, { device: 'simulator' }, request);
    this.screen = new ParticipantScreen(this, () => DEFAULT_SETTINGS, Boolean);
    this.reload();
  }

  get status() {
    return { visit: this.visit.status };
  }
  get state() {
    return this.visit.status.state;
  }
  get step() {
    return this.visit.status.plan.steps[this.state.stepIndex];
  }
  get situation() {
    const { trial } = this.step;
    if (!this.situations.has(trial)) this.situations.set(trial, { attempts: new Set(), presses: [] });
    return this.situations.get(trial);
  }
  get stored() {
    this.visit.commit();
    return readSession(this.workspace.db, this.visit.status.sessionId);
  }

  reload() {
    this.drawn = this.visit.status;
    this.scene = participantView(this.drawn, DEFAULT_SETTINGS).scene;
  }

  wait(sampleCount) {
    for (let done = 0; done < sampleCount && !hasEnded(this.state); done++) {
      if (this.state.phaseStartSample !== null) this.situation.attempts.add(turnOf(this.state));
      this.visit.addSamples([Float32Array.of(1)]);
      if (this.step.form === 'sam') this.situation.wasHeard = true;
    }
  }

  /** As the recorder takes it, from either window. */
  command(command) {
    const [{ situation }, meant] = [this, this.drawn.plan.steps[this.drawn.state.stepIndex]];
    const isRated = ['valence', 'arousal'].every((item) =>
      [...this.given].some((key) => key.startsWith(`sam ${meant.trial} ${item} `)),
    );
    this.visit.command(command);
    const { type, item, value } = command;
    if (type === 'answer') this.given.add(`${meant.form} ${meant.trial} ${item} ${value}`);
    if (type === 'answer' || command.isUnchanged) this.confirmedForms.add(meant.form);
    if (command.despiteSevere) this.given.add(`${meant.form} null continued-despite-severe 1`);
    if (['pause', 'resume', 'wind-down'].includes(type)) this.isHeld = type === 'pause';
    if (type !== 'skip' || !isRated) situation.presses.push(type);
  }

  send(command) {
    try {
      this.command(command);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }

  answers(number) {
    const { stepIndex } = this.drawn.state;
    const { kind, scale } = this.drawn.plan.steps[stepIndex];
    const pairs = scale
      ? scale.items.map(({ id }, at) => [id, scale.min + ((number + at) % (scale.max - scale.min + 1))])
      : ({ consent: [['given', 1]], disclosure: [['given', 1]], note: [['note', 'Calm']] }[kind] ?? []);
    return pairs.map(([item, value]) => ({ stepIndex, item, value }));
  }

  async press(kind, number) {
    const { stepIndex, status, isHeld } = this.drawn.state;
    const turn = turnOf(this.drawn.state);
    const answers = this.answers(number);
    const answer = answers[number % answers.length];
    switch (kind) {
      case 'proceed':
        if (status === 'paused' || isHeld) return this.send({ type: 'resume', turn });
        for (const one of answers) this.send({ type: 'answer', ...one });
        return this.send({ type: 'next', stepIndex, despiteSevere: true });
      case 'answer':
        return answer && this.send({ type: 'answer', ...answer });
      case 'next':
      case 'unchanged':
        return this.send({ type: 'next', stepIndex, isUnchanged: kind === 'unchanged' });
      case 'pause':
        return this.send({ type: 'pause' });
      case 'theirAnswer':
        return this.scene.kind === 'form' && this.screen.request('answer', answer);
      case 'theirFinish':
        return this.scene.kind === 'form' && this.screen.request('finish', { stepIndex });
      default:
        return this.send({ type: kind, turn });
    }
  }

  restart() {
    const { id } = this.stored;
    this.situation.presses.push('restart');
    recoverInterrupted(this.workspace);
    this.visit = Visit.resume(this.workspace.db, readSession(this.workspace.db, id), SEVERE_FROM);
    this.reload();
  }
}

async function play(room, drawn, seen) {
  for (const { kind, number, isDoubled, isReloaded } of drawn) {
    if (hasEnded(room.state)) break;
    if (isReloaded) room.reload();
    const { isHeld: wasHeld, step } = room;
    const { phases } = room.visit.status;
    const endSample = phaseEndSample(room.visit.status.plan, room.state);
    if (kind === 'restart') room.restart();
    else if (kind === 'wait') room.wait(number);
    else if (kind === 'proceed' && endSample !== null) room.wait(endSample - room.visit.status.sampleCount);
    else {
      await room.press(kind, number);
      const once = room.state;
      if (isDoubled) await room.press(kind, number);
      expect(room.state, `a second ${kind} changes nothing`).toEqual(once);
    }
    const hasGoneBack = kind === 'repeat' && room.step.unit !== step.unit;
    if (hasGoneBack || kind === 'restart') expect(room.state.phaseStartSample).toBeNull();
    if (room.isHeld && !hasEnded(room.state)) {
      expect(room.state.phaseStartSample, 'nothing runs while held').toBeNull();
      expect((await room.screen.request('view')).value.scene.kind).toBe('paused');
      if (wasHeld) expect(room.visit.status.phases).toEqual(phases);
      if (wasHeld) seen.add(`${kind} while held`);
    }
  }
  room.send({ type: 'stop' });
}

function checkAnswers(room, seen) {
  for (const { form, trial, item, value, carried } of room.stored.responses) {
    if (carried) expect(room.confirmedForms).toContain(form);
    else expect(room.given).toContain(`${form} ${trial} ${item} ${value}`);
    seen.add(carried ? 'carried' : form);
  }
}

function checkSummary(room, seen) {
  const parts = partsOf(room.stored).filter(({ trial }) => trial);
  const begun = [...room.situations].filter(([trial, { attempts }]) => trial !== null && attempts.size > 0);
  expect(parts.map(({ trial }) => trial.trial)).toEqual(begun.map(([trial]) => trial).sort());
  for (const { trial, ending, attempt, wasPaused } of parts) {
    const { attempts, presses: own, wasHeard } = room.situations.get(trial.trial);
    expect(attempt?.count ?? 1).toBe(attempts.size);
    if (wasPaused) expect(own.includes('pause') || own.includes('restart')).toBe(true);
    seen.add(attempt ? 'repeated' : wasPaused ? 'paused' : (ending ?? 'whole'));
    // Of several attempts, the log cannot tell which one a press was in.
    if (room.state.attempts[room.visit.status.plan.steps.find((step) => step.trial === trial.trial).unit] > 1)
      continue;
    expect(ending).toBe(own.includes('skip') ? 'skipped' : wasHeard ? undefined : 'cut short');
  }
}

test.each([
  [
    'six situations',
    SIX_SITUATIONS,
    ['carried', 'debriefing', 'whole', 'skipped', 'cut short', 'paused', 'repeated'],
  ],
  ['arithmetic stress', STRESS, ['disclosure']],
])(
  'in %s nothing runs while held, only given answers are stored, and the summary is true',
  async (_name, protocol, wanted) => {
    const folder = temporaryFolder();
    const db = testDatabase(folder);
    db.pragma('synchronous = OFF');
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(presses, async (drawn) => {
        db.exec('DELETE FROM sessions');
        const room = new Room({ db, folder }, protocol);
        await play(room, drawn, seen);
        checkAnswers(room, seen);
        checkSummary(room, seen);
      }),
      { numRuns: 200 },
    );
    const held = ['next', 'skip', 'repeat', 'theirFinish', 'restart', 'wait'].map(
      (kind) => `${kind} while held`,
    );
    expect([...seen]).toEqual(expect.arrayContaining([...wanted, ...held]));
  },
);
