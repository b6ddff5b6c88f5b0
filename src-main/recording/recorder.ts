import type { ApiEvent } from '../../src-shared/api/contract.ts';
import type { Headset, RecorderStatus } from '../../src-shared/api/types.ts';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { keyOfWords, say, type Words } from '../../src-shared/messages/message.ts';
import type { Command } from '../../src-shared/study/run/commands.ts';
import { hasEnded } from '../../src-shared/study/run/run-state.ts';
import { hostNowMs } from '../devices/host-clock.ts';
import { freeBytesIn } from '../store/disk.ts';
import type { Workspace } from '../store/files.ts';
import { readDevice, saveDevice, type DeviceChoice } from '../store/sessions.ts';
import { readSettings } from '../store/settings.ts';
import { concernsAbout } from './concerns.ts';
import { checkSameSignal, HeadsetLink, SILENCE_MS, type LinkListener, type Opener } from './headset-link.ts';
import { HealthMonitor } from './health-monitor.ts';
import { LiveFeed } from './live-feed.ts';
import { MarkerBridge } from './marker-bridge.ts';
import { RecordingLock } from './recording-lock.ts';
import { readInterrupted, recoverInterrupted } from './recovery.ts';
import { MAX_HELD_BYTES } from './session-writer.ts';
import { INTERRUPTED, Visit, type VisitRequest } from './visit.ts';

/** Half of the 0.5 s that a crash may cost, which leaves room for a slow disk. */
const COMMIT_EVERY_MS = 250;
const MAX_UNSAVED_SEC = 0.4;
/** Contact, and news that can wait: small gaps and outside markers. */
const REPORT_EVERY_MS = 500;
const MAX_MARKER_LENGTH = 200;

interface Source {
  device: DeviceChoice;
  link: HeadsetLink;
  monitor: HealthMonitor;
  timer: NodeJS.Timeout;
}

/** Joins one headset to one visit. It lives in the main process, so no window can stretch or lose a phase. */
export class Recorder {
  readonly markers = new MarkerBridge(
    (text, atMs) => this.#addOutsideMarker(text, atMs),
    () => this.#announce(),
  );

  /** Held from the start of a visit until the last of it is on disk. */
  readonly lock: RecordingLock;
  readonly #workspace: Workspace;
  readonly #openerOf: (device: DeviceChoice) => Opener;
  readonly #emit: (event: ApiEvent) => void;
  readonly #feed: LiveFeed;
  #source: Source | null = null;
  #connecting = new AbortController();
  #closing: Promise<unknown> = Promise.resolve();
  #visit: Visit | null = null;
  #commitTimer: NodeJS.Timeout | undefined;
  /** Why the last commit failed. */
  #diskError: Words | null = null;
  #hasNews = false;

  constructor(
    workspace: Workspace,
    openerOf: (device: DeviceChoice) => Opener,
    emit: (event: ApiEvent) => void,
  ) {
    this.lock = new RecordingLock(workspace.folder);
    this.#workspace = workspace;
    this.#openerOf = openerOf;
    this.#emit = emit;
    this.#feed = new LiveFeed((payload) => {
      this.#saveIfBehind();
      emit({ name: 'samples', payload });
    });
  }

  get status(): RecorderStatus {
    const link = this.#source?.link;
    const held = this.#visit?.isDroppingSignal
      ? say`${MAX_HELD_BYTES / 2 ** 20} MB are held in memory, and further signal is being lost`
      : say`It is held in memory`;
    return {
      headset: link?.headset ?? null,
      canMeasureImpedance: link?.canMeasureImpedance ?? false,
      outage: link?.outage ?? null,
      visit: this.#visit?.status ?? null,
      markers: this.markers.links,
      fault:
        this.#diskError &&
        say`The session cannot be saved (${this.#diskError}). ${held}: free some disk space, and do not quit.`,
    };
  }

  get isRecording(): boolean {
    return this.lock.isHeld;
  }

  /** While recording, it can only replace a headset that has gone away with one of the same kind. */
  async connect(device: DeviceChoice): Promise<Headset> {
    const refuseIfDelivering = (): void => {
      if (!this.#source?.link.outage) this.lock.refuseWhileRecording(say`change the headset`);
    };
    refuseIfDelivering();
    this.#connecting.abort();
    const { signal } = (this.#connecting = new AbortController());
    // A real headset takes one connection at a time.
    if (!this.isRecording && this.#source?.device.id === device.id) this.#dropSource();
    await this.#closing;
    const open = this.#openerOf(device);
    const connection = await open(signal);
    try {
      if (signal.aborted) throw new UserError(say`Connecting was cancelled.`);
      refuseIfDelivering();
      if (this.#source && this.#visit && this.isRecording) {
        checkSameSignal(connection.headset, this.#source.link.headset);
        saveDevice(this.#workspace.db, this.#visit.status.sessionId, device);
      } else {
        this.#visit = null;
        this.#setSource(device, connection.headset, open);
      }
    } catch (error) {
      await connection.close();
      throw error;
    }
    this.#source?.link.attach(connection, open);
    this.#announce();
    await this.markers.configure(readSettings(this.#workspace.db));
    return connection.headset;
  }

  /** Also ends an attempt to connect. */
  async disconnect(): Promise<void> {
    this.#connecting.abort();
    this.lock.refuseWhileRecording(say`disconnect the headset`);
    this.#dropSource();
    await this.#closing;
  }

  concerns(): Words[] {
    const { link, monitor } = this.#connected();
    return concernsAbout(link.headset, monitor.health, freeBytesIn(this.#workspace.folder));
  }

  measureImpedance(): Promise<Record<string, number>> {
    this.lock.refuseWhileRecording(say`measure impedance`);
    return this.#connected().link.measureImpedance();
  }

  noteSleep(): void {
    this.#source?.link.noteSleep();
  }

  /** Returns the new session's id. */
  start(request: VisitRequest): number {
    this.lock.refuseWhileRecording(say`start another`);
    const { link, device } = this.#connected();
    if (link.outage)
      throw new UserError(say`There is no signal. ${link.outage.cause} Connect the headset again.`);
    const visit = this.#take(() => Visit.begin(this.#workspace.db, link.headset, device, request));
    if (visit.isStoringSignal) this.#beginSignal();
    this.#announceChange();
    return visit.status.sessionId;
  }

  /** Goes on at once, with the connected headset or else while waiting for the session's own. */
  resume(id: number, severeFrom: number): void {
    this.lock.refuseWhileRecording(say`resume another`);
    const { db } = this.#workspace;
    const visit = this.#take(() => {
      const session = readInterrupted(db, id);
      const { channels, sampleRateHz, dataKind, source: name } = session;
      const device = readDevice(db, id);
      const headset = { name, channels, sampleRateHz, dataKind, speed: device.speed, warnings: [] };
      if (this.#source) checkSameSignal(this.#source.link.headset, headset);
      const resumed = Visit.resume(db, session, severeFrom);
      if (!this.#source) this.#setSource(device, headset, this.#openerOf(device)).waitFor(INTERRUPTED);
      return resumed;
    });
    this.#feed.moveTo(visit.status.sampleCount);
    this.#announceChange();
    void this.markers.configure(readSettings(db));
  }

  command(command: Command): void {
    const visit = this.#visit;
    const link = this.#source?.link;
    if (!visit) throw new UserError(say`No session is running.`);
    if (link?.outage && visit.status.isBroken && (command.type === 'resume' || command.type === 'repeat'))
      throw new UserError(say`There is no signal yet. The phase can be repeated once the headset is back.`);
    const wasStoring = visit.isStoringSignal;
    visit.command(command, link?.leadSamples(), link?.openLoss);
    if (!wasStoring && visit.isStoringSignal) this.#beginSignal();
    if (link?.outage) visit.hold();
    this.#save(true);
  }

  /** Clears an ended visit from the status. */
  dismiss(): void {
    this.lock.refuseWhileRecording(say`close it`);
    this.#visit = null;
    this.#announce();
  }

  /** For quitting. A running visit is written and left as interrupted. */
  async close(): Promise<void> {
    const wasRecording = this.isRecording;
    if (wasRecording) {
      do this.#save(false);
      while (this.#diskError === null && this.#visit?.hasPending);
    }
    this.#endVisit();
    this.#visit = null;
    await Promise.all([this.disconnect(), this.markers.close()]);
    if (wasRecording && this.#diskError !== null)
      throw new UserError(
        say`The end of the session could not be saved (${this.#diskError}). What was saved before is kept.`,
      );
    if (wasRecording) recoverInterrupted(this.#workspace);
  }

  #connected(): Source {
    if (!this.#source) throw new UserError(say`Connect a headset first.`);
    return this.#source;
  }

  /** Makes a visit the running one, under the workspace's lock. */
  #take(open: () => Visit): Visit {
    if (this.#source?.link.isMeasuring)
      throw new UserError(say`Impedance is being measured. Wait for it to finish.`);
    recoverInterrupted(this.#workspace);
    this.lock.take();
    try {
      this.#visit = open();
    } catch (error) {
      this.lock.release();
      throw error;
    }
    this.#commitTimer = setInterval(() => {
      if (this.#visit?.hasPending || this.#source?.link.held.length) this.#save(false);
    }, COMMIT_EVERY_MS);
    return this.#visit;
  }

  #endVisit(): void {
    clearInterval(this.#commitTimer);
    this.lock.release();
  }

  #setSource(device: DeviceChoice, headset: Headset, open: Opener): HeadsetLink {
    this.#dropSource();
    const monitor = new HealthMonitor(headset, readSettings(this.#workspace.db).mainsHz);
    const link = new HeadsetLink(headset, open, this.#listener(headset, monitor));
    const timer = setInterval(() => {
      this.#emit({ name: 'health', payload: monitor.health });
      if (this.#hasNews) this.#announce();
    }, REPORT_EVERY_MS);
    this.#source = { device, link, monitor, timer };
    this.#feed.moveTo(0);
    return link;
  }

  #dropSource(): void {
    const source = this.#source;
    if (!source) return;
    clearInterval(source.timer);
    this.#closing = Promise.all([this.#closing, source.link.close()]).then(() => undefined);
    this.#source = null;
    this.#announce();
  }

  #listener({ sampleRateHz, dataKind }: Headset, monitor: HealthMonitor): LinkListener {
    const lost: LinkListener['lost'] = (loss) => {
      this.#feed.skip(loss.sampleCount);
      if (!this.#visit?.isStoringSignal) return;
      // A loss that the watchdog slept through breaks the phase all the same.
      const isLong = dataKind === 'measured' && loss.sampleCount >= (SILENCE_MS / 1000) * sampleRateHz;
      const wasHeld = isLong && this.#visit.hold();
      this.#hasNews = true;
      if (this.#visit.addGap(loss) || wasHeld) this.#save(true);
    };
    return {
      samples: (block) => {
        this.#feed.add(block);
        monitor.addSamples(block);
        if (this.#visit?.addSamples(block)) this.#save(true);
      },
      lost,
      report: (report) => monitor.addReport(report),
      exhausted: () => {
        // A protocol must be able to finish. A free recording has simply played its file.
        const visit = this.#visit?.isStoringSignal ? this.#visit.status : null;
        if (visit?.plan.steps[visit.state.stepIndex].kind === 'free') this.command({ type: 'stop' });
        else lost({ sampleCount: 0, reason: say`The replayed file started again` });
      },
      outageChanged: () => {
        const isOut = Boolean(this.#source?.link.outage);
        if (isOut) monitor.forget();
        if (isOut && this.isRecording && this.#visit?.hold()) this.#save(true);
        else this.#announce();
      },
    };
  }

  #addOutsideMarker(text: string, atMs: number): void {
    if (text.trim() === '' || !this.#visit?.isStoringSignal) return;
    this.#visit.mark(
      text.trim().slice(0, MAX_MARKER_LENGTH),
      'external',
      this.#source?.link.leadSamples(atMs) ?? 0,
    );
    this.#hasNews = true;
  }

  #beginSignal(): void {
    this.#feed.moveTo(0);
    this.#source?.link.rewind();
  }

  /** A burst or a backlog can bring more at once than the timer would let go unsaved. */
  #saveIfBehind(): void {
    if (!this.#source || !this.#visit?.isStoringSignal || this.#diskError !== null) return;
    if (this.#visit.unsavedSec / this.#source.link.headset.speed > MAX_UNSAVED_SEC) this.#save(false);
  }

  /** Commits, and ends the visit once its last record is on disk. A failure is shown and tried again. */
  #save(hasChanged: boolean): void {
    const visit = this.#visit;
    if (!visit) return;
    const earlierFault = this.status.fault;
    try {
      visit.commit(this.#source?.link.held);
      this.#diskError = null;
    } catch (error) {
      this.#diskError = messageOf(error);
    }
    if (!visit.hasPending && hasEnded(visit.status.state)) {
      this.#endVisit();
      this.#sendMarkers();
      this.#dropSource();
      this.#emit({ name: 'changed', payload: null });
    } else if (hasChanged || keyOfWords(earlierFault) !== keyOfWords(this.status.fault)) this.#announce();
  }

  #sendMarkers(): void {
    const visit = this.#visit?.status;
    if (!visit) return;
    const nowMs = hostNowMs();
    const sampleNow = visit.sampleCount + (this.#source?.link.leadSamples(nowMs) ?? 0);
    this.markers.follow(visit, (sample) => nowMs - (1000 * (sampleNow - sample)) / visit.plan.sampleRateHz);
  }

  #announce(): void {
    this.#hasNews = false;
    this.#feed.flush();
    this.#sendMarkers();
    this.#emit({ name: 'recorder', payload: this.status });
  }

  #announceChange(): void {
    this.#announce();
    this.#emit({ name: 'changed', payload: null });
  }
}
