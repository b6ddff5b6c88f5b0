import type { ApiEvent } from '../../src-shared/api/contract.ts';
import type { Onset } from '../../src-shared/api/course.ts';
import { NO_DEVICE, type Headset, type RecorderStatus } from '../../src-shared/api/types.ts';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { keyOfWords, say, term, type Words } from '../../src-shared/messages/message.ts';
import { clamp } from '../../src-shared/numbers.ts';
import type { Command } from '../../src-shared/study/run/commands.ts';
import { hasEnded } from '../../src-shared/study/run/run-state.ts';
import { EVENTS } from '../../src-shared/study/session/events.ts';
import { leastTrusted } from '../../src-shared/study/session/session.ts';
import type { Connection } from '../devices/driver.ts';
import { hostNowMs } from '../devices/host-clock.ts';
import { freeBytesIn } from '../store/disk.ts';
import type { Workspace } from '../store/files.ts';
import { readDevice, saveDevice, type DeviceChoice } from '../store/sessions.ts';
import { readSettings } from '../store/settings.ts';
import { concernsAbout } from './concerns.ts';
import { Feedback } from './feedback.ts';
import { checkSameSignal, HeadsetLink, SILENCE_MS, type LinkListener, type Opener } from './headset-link.ts';
import { HealthMonitor } from './health-monitor.ts';
import { HeartMonitor } from './heart-monitor.ts';
import { LiveFeed } from './live-feed.ts';
import { MarkerBridge } from './marker-bridge.ts';
import { moodIn } from './mood.ts';
import { RecordingLock } from './recording-lock.ts';
import { readInterrupted, recoverInterrupted } from './recovery.ts';
import { firstWith, Sensors } from './sensors.ts';
import { MAX_HELD_BYTES } from './session-writer.ts';
import type { Arrival } from './side-streams.ts';
import { INTERRUPTED, Visit, type VisitRequest } from './visit.ts';

/** Half of the 0.5 s that a crash may cost, which leaves room for a slow disk. */
const COMMIT_EVERY_MS = 250;
const MAX_UNSAVED_SEC = 0.4;
/** Contact, and news that can wait: small gaps and outside markers. */
const REPORT_EVERY_MS = 500;
const MAX_MARKER_LENGTH = 200;
const MAX_ONSET_LAG_MS = 5000;

type OpenerOf = (device: DeviceChoice, asSensor?: boolean) => Opener;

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
  readonly #openerOf: OpenerOf;
  readonly #sensors = new Sensors(
    (arrival, link) => this.#addStream(arrival, link),
    () => this.#announce(),
  );
  readonly heart = new HeartMonitor();
  readonly #emit: (event: ApiEvent) => void;
  readonly #feed: LiveFeed;
  #feedback = new Feedback();
  #source: Source | null = null;
  #connecting = new AbortController();
  #closing: Promise<unknown> = Promise.resolve();
  #visit: Visit | null = null;
  #commitTimer: NodeJS.Timeout | undefined;
  /** Why the last commit failed. */
  #diskError: Words | null = null;
  #hasNews = false;

  constructor(workspace: Workspace, openerOf: OpenerOf, emit: (event: ApiEvent) => void) {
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
      sensors: this.#sensors.status,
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
    if (connection.isSensor && !signal.aborted) {
      // Alone, it runs beside a plain clock, so that losing it stops nothing.
      await this.connect({ id: NO_DEVICE, speed: 1 }).catch(async (error: unknown) => {
        await connection.close();
        throw error;
      });
      return this.#attachSensor(device, connection, open);
    }
    try {
      if (signal.aborted) throw new UserError(say`Connecting was cancelled.`);
      refuseIfDelivering();
      if (this.#source && this.#visit && this.isRecording) {
        checkSameSignal(connection.headset, this.#source.link.headset);
        this.#source.device = device;
        this.#saveDevices();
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

  /** A further source, whose EEG is not kept. It may join a running visit. */
  async addSensor(device: DeviceChoice): Promise<Headset> {
    this.#sensors.refuseIfFull();
    await this.removeSensor(device.id);
    if (this.#connecting.signal.aborted) this.#connecting = new AbortController();
    const open = this.#openerOf(device, true);
    return this.#attachSensor(device, await open(this.#connecting.signal), open);
  }

  /** One, or all. */
  async removeSensor(deviceId?: string): Promise<void> {
    const links = this.#sensors.remove(deviceId);
    this.heart.forget(links.flatMap(({ streams }) => streams));
    this.#closing = Promise.all([this.#closing, ...links.map((link) => link.close())]).then(() => undefined);
    if (links.length > 0) {
      this.#saveDevices();
      this.#announce();
    }
    await this.#closing;
  }

  async #attachSensor(device: DeviceChoice, connection: Connection, open: Opener): Promise<Headset> {
    const { headset } = connection;
    const running = this.isRecording ? this.#visit?.status : undefined;
    if (running && leastTrusted([running, headset]) !== running.dataKind) {
      await connection.close();
      throw new UserError(
        say`A ${term(headset.dataKind)} sensor cannot join a ${term(running.dataKind)} session.`,
      );
    }
    // After a double click the same sensor is connected twice, so the first connection goes.
    void this.removeSensor(device.id);
    this.#sensors.add(device, headset, open).attach(connection);
    this.#saveDevices();
    this.#announce();
    return headset;
  }

  get #devices(): DeviceChoice {
    const also = this.#sensors.choices;
    const { device, link } = this.#connected();
    return { ...device, ...(also.length > 0 && { also, dataKind: link.headset.dataKind }) };
  }

  #saveDevices(): void {
    if (this.isRecording && this.#visit && this.#source)
      saveDevice(this.#workspace.db, this.#visit.status.sessionId, this.#devices);
  }

  cancelConnecting(): void {
    this.#connecting.abort();
  }

  /** Also ends an attempt to connect. */
  async disconnect(): Promise<void> {
    this.cancelConnecting();
    this.lock.refuseWhileRecording(say`disconnect the headset`);
    this.#dropSource();
    await this.removeSensor();
  }

  concerns(): Words[] {
    const { link, monitor } = this.#connected();
    return concernsAbout(
      link.headset,
      monitor.health,
      freeBytesIn(this.#workspace.folder),
      this.#sensors.status,
    );
  }

  measureImpedance(): Promise<Record<string, number>> {
    this.lock.refuseWhileRecording(say`measure impedance`);
    return this.#connected().link.measureImpedance();
  }

  noteSleep(): void {
    for (const link of this.#links) link.noteSleep();
  }

  /** Returns the new session's id. */
  start(request: VisitRequest): number {
    this.lock.refuseWhileRecording(say`start another`);
    const { link } = this.#connected();
    if (link.outage)
      throw new UserError(say`There is no signal. ${link.outage.cause} Connect the headset again.`);
    const headset = { ...link.headset, dataKind: leastTrusted(this.#links.map((one) => one.headset)) };
    const visit = this.#take(() => Visit.begin(this.#workspace.db, headset, this.#devices, request));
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
      const { channels, sampleRateHz, source: name } = session;
      const { also = [], dataKind = session.dataKind, ...device } = readDevice(db, id);
      const headset = { name, channels, sampleRateHz, dataKind, speed: device.speed, warnings: [] };
      if (this.#source) checkSameSignal(this.#source.link.headset, headset);
      if (leastTrusted([session, ...this.#sensors.status]) !== session.dataKind)
        throw new UserError(
          say`Remove the sensor first: its signal is not of the kind that the session has.`,
        );
      const resumed = Visit.resume(db, session, severeFrom);
      if (!this.#source) this.#setSource(device, headset, this.#openerOf(device)).waitFor(INTERRUPTED);
      for (const { headset: own, ...sensor } of also)
        if (!this.#sensors.choices.some((one) => one.id === sensor.id))
          this.#sensors.add(sensor, own, this.#openerOf(sensor, true)).waitFor(INTERRUPTED);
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

  /** A report that comes after its step has ended is no fault. */
  noteOnset({ stepIndex, isSeen, atMs }: Onset): void {
    const [visit, link] = [this.#visit, this.#source?.link];
    const { state } = visit?.status ?? {};
    if (!visit || !link || state?.stepIndex !== stepIndex || state.phaseStartSample === null) return;
    const agoMs = clamp(Date.now() - atMs, -MAX_ONSET_LAG_MS, MAX_ONSET_LAG_MS);
    visit.note(isSeen ? EVENTS.seen : EVENTS.heard, link.leadSamples(hostNowMs() - agoMs));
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

  get #links(): HeadsetLink[] {
    return [...(this.#source ? [this.#source.link] : []), ...this.#sensors.links];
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
      this.#feedback = new Feedback();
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
      this.heart.measure(this.#feed.endSample / headset.sampleRateHz);
      const heart = this.heart.health;
      this.#emit({ name: 'health', payload: { ...monitor.health, ...(heart && { heart }) } });
      if (this.#hasNews) this.#announce();
    }, REPORT_EVERY_MS);
    this.#source = { device, link, monitor, timer };
    this.heart.rates = [];
    this.#feed.moveTo(0);
    return link;
  }

  #dropSource(): void {
    const source = this.#source;
    if (!source) return;
    clearInterval(source.timer);
    this.heart.forget(source.link.streams);
    this.#closing = Promise.all([this.#closing, source.link.close()]).then(() => undefined);
    this.#source = null;
    this.#announce();
  }

  #listener(headset: Headset, monitor: HealthMonitor): LinkListener {
    const { sampleRateHz, dataKind } = headset;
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
        const visit = this.#visit;
        if (!visit) return;
        const hasMoved = visit.addSamples(block);
        const shown = this.#feedback.next(visit.status, block, headset, this.heart);
        if (shown !== undefined) visit.show(shown);
        if (hasMoved || shown !== undefined) this.#save(true);
      },
      lost,
      stream: (arrival) => this.#source && this.#addStream(arrival, this.#source.link),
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

  #addStream(arrival: Arrival, from: HeadsetLink): void {
    const main = this.#source?.link;
    if (!main || firstWith(this.#links, arrival.header) !== from) return;
    this.heart.add(arrival);
    const isTimed = main.headset.speed === 1 && from.headset.speed === 1;
    // A count includes the sample that was just measured, whose own number is one less.
    this.#visit?.addStream(
      arrival,
      from === main && arrival.isInStep ? 0 : isTimed ? main.samplesAhead(arrival.atMs) - 1 : null,
    );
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
    this.heart.rates = [];
    for (const link of this.#links) link.rewind();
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
      void this.removeSensor();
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
    if (this.#visit) for (const link of this.#links) link.imagine(moodIn(this.#visit.status));
    this.#feed.flush();
    this.#sendMarkers();
    this.#emit({ name: 'recorder', payload: this.status });
  }

  #announceChange(): void {
    this.#announce();
    this.#emit({ name: 'changed', payload: null });
  }
}
