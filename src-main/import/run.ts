import type { Database } from 'better-sqlite3';
import { createHash } from 'node:crypto';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Progress } from '../../src-shared/analysis/context.ts';
import type { FileChoices, ImportRequest } from '../../src-shared/api/import.ts';
import type { ImportResult } from '../../src-shared/api/types.ts';
import { Cancelled, UserError } from '../../src-shared/errors.ts';
import { keyOfWords, listed, say, type Words } from '../../src-shared/messages/message.ts';
import { sum } from '../../src-shared/numbers.ts';
import { continuousParts, endOf } from '../../src-shared/signal/signal.ts';
import { DASPS_SOURCE } from '../../src-shared/study/session/session.ts';
import { conditionOf } from '../../src-shared/study/session/trials.ts';
import { Archive } from '../formats/archive.ts';
import { fileError } from '../formats/files.ts';
import { piecesOf } from '../formats/writer.ts';
import { likenessOf } from '../store/likeness.ts';
import { listProtocols } from '../store/protocols.ts';
import { addSamples, bytesOf, MAX_CHUNK_SAMPLES } from '../store/samples.ts';
import { findSessionByUid } from '../store/sessions.ts';
import { checkRoom, discardStaged, stageSession } from '../store/staging.ts';
import { addPiece, addStream, listStreams, missingStreams, piecesOfRuns } from '../store/streams.ts';
import { areOneRecording, openingOf, type Opening } from './copies.ts';
import type { Incoming, Plan, Planned } from './plan.ts';
import { publish, signalOf, type Staged } from './publish.ts';
import { planImport } from './survey.ts';

const VALUES_PER_WRITE = 2 ** 19;

type Read = Staged & { opening: Opening };
type Tick = (doneFraction: number) => Promise<void>;

/** Returns what the recording is known by in every workspace: a digest of its samples. */
async function copySamples(
  db: Database,
  id: number,
  { session, read }: Incoming,
  tick: Tick,
): Promise<string> {
  const { channels, sampleCount, gaps } = session;
  const step = MAX_CHUNK_SAMPLES * Math.ceil(VALUES_PER_WRITE / MAX_CHUNK_SAMPLES / channels.length);
  const hashes = channels.map(() => createHash('sha256'));
  const spans = continuousParts({ startSample: 0, sampleCount }, gaps).flatMap((part) => [
    ...piecesOf(part, step),
  ]);
  // Short pieces between gaps share a transaction, as each commit waits for the disk.
  const copyBatch = db.transaction((first: number): number => {
    let next = first;
    for (let count = 0; next < spans.length && count < step; count += spans[next++].sampleCount) {
      const block = read(spans[next]);
      block.forEach((values, channel) => hashes[channel].update(values));
      addSamples(db, id, spans[next].startSample, block);
    }
    return next;
  });
  for (let next = 0; next < spans.length;) {
    next = copyBatch.immediate(next);
    await tick(endOf(spans[next - 1]) / sampleCount);
  }
  return `sha256:${hashes.reduce((all, hash) => all.update(hash.digest()), createHash('sha256')).digest('hex')}`;
}

const PIECES_PER_WRITE = 200;

/** Returns a digest of their samples. */
async function copyStreams(
  db: Database,
  id: number,
  { session, streams = [] }: Incoming,
  tick: () => Promise<void>,
): Promise<string> {
  const hash = createHash('sha256');
  for (const [at, { header, runs }] of streams.entries()) {
    addStream(db, id, { ...header, stream: at + 1 });
    const pieces = piecesOfRuns(at + 1, runs, session.sampleRateHz);
    const copyBatch = db.transaction((): boolean => {
      for (let count = 0; count < PIECES_PER_WRITE; count++) {
        const next = pieces.next();
        if (next.done) return false;
        hash.update(bytesOf(next.value.block));
        addPiece(db, id, next.value);
      }
      return true;
    });
    while (copyBatch.immediate()) await tick();
  }
  return `sha256:${hash.digest('hex')}`;
}

const copyText = (name: string): Words => say`It is a copy of ${name}, and was left out.`;

/** An earlier recording with the same samples, if this is only a copy of it. */
function originalOf(one: Read, earlier: readonly Read[]): Read | undefined {
  const keyOf = ({ participant, session }: Staged): string =>
    JSON.stringify([participant, conditionOf(session)]).toLowerCase();
  const twin =
    earlier.find((other) => other.uid === one.uid || signalOf(other) === signalOf(one)) ??
    earlier.find((other) => keyOf(other) === keyOf(one) && areOneRecording(other.opening, one.opening));
  if (twin && keyOf(twin) !== keyOf(one))
    throw new UserError(
      say`it holds the same signal as ${twin.fileName}, but has another participant or label`,
    );
  // Two DASPS files of one person and version are refused, as both would get the same ratings.
  const isRival = (other: Staged): boolean =>
    other.participant === one.participant && other.session.preprocessed === one.session.preprocessed;
  if (!twin && one.session.source === DASPS_SOURCE && earlier.some(isRival))
    throw new UserError(say`there are two different recordings of ${one.participant!}. Remove one of them`);
  return twin;
}

export function chosenOf(
  { recordings }: Plan,
  request: ImportRequest,
): { planned: Planned; choices: FileChoices }[] {
  if (!request.files) return recordings.map((planned) => ({ planned, choices: request }));
  return request.files.map((choices) => {
    const planned = recordings.find(({ entry }) => entry.path === choices.path);
    if (!planned) throw new UserError(say`${choices.path} is no longer among the recordings.`);
    return { planned, choices: { ...request, ...choices } };
  });
}

/** Reports progress, and lets a cancellation in. */
export function stepper(
  report: (progress: Progress) => void,
  signal: AbortSignal,
): (progress: Progress) => Promise<void> {
  return async (progress) => {
    report(progress);
    await setImmediate();
    if (signal.aborted) throw new Cancelled(say`The import was cancelled. Nothing was added.`);
  };
}

/** Any recordings or data set that Stillwave reads. All or nothing. */
export function importPaths(
  db: Database,
  request: ImportRequest,
  report: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<ImportResult> {
  const step = stepper(report, signal);
  const ids: number[] = [];
  const staged: Read[] = [];
  let remarks: { name: string; text: Words }[] = [];

  const isStored = (one: Staged): boolean => Boolean(findSessionByUid(db, one.uid, signalOf(one)));

  const stage = async (planned: Planned, choices: FileChoices, tick: Tick): Promise<void> => {
    const { name } = planned.entry;
    const incoming = await planned.open(choices, {
      scratchFolder: dirname(db.name),
      protocols: listProtocols(db),
      tick: (done) => tick(done / 2),
    });
    const { session } = incoming;
    try {
      const storedCount = session.sampleCount - sum(session.gaps.map((gap) => gap.sampleCount));
      const streamCounts = (incoming.streams ?? []).flatMap(({ header, runs }) =>
        runs.map((run) => run.sampleCount * header.channels.length),
      );
      checkRoom(
        db,
        (storedCount * session.channels.length + sum(streamCounts)) * Float32Array.BYTES_PER_ELEMENT,
      );
      const id = stageSession(db, { ...session, identity: undefined });
      ids.push(id);
      const hasEeg = session.channels.length > 0;
      const eegUid = hasEeg ? await copySamples(db, id, incoming, (done) => tick((1 + done) / 2)) : null;
      const streamsUid = await copyStreams(db, id, incoming, () => tick(1));
      const one: Read = {
        opening: openingOf(incoming),
        id,
        uid: eegUid ?? streamsUid,
        fileName: name,
        path: planned.entry.path,
        session,
        participant: choices.participant ?? planned.participant,
        isOurCode: choices.participant !== undefined || request.sameCodes === true,
        likeness: incoming.isOwnExport && !session.identity ? likenessOf(session, incoming.read) : null,
      };
      let original = originalOf(one, staged);
      if (original && original.session.sampleCount < session.sampleCount && !isStored(original)) {
        const [shorter] = staged.splice(staged.indexOf(original), 1);
        discardStaged(db, [shorter.id]);
        remarks = [
          ...remarks.filter((remark) => remark.name !== shorter.fileName),
          { name: shorter.fileName, text: copyText(name) },
        ];
        original = undefined;
      }
      remarks.push(
        ...(original ? [copyText(original.fileName)] : incoming.warnings).map((text) => ({ name, text })),
      );
      if (!original) staged.push(one);
      const storedId = findSessionByUid(db, one.uid, signalOf(one));
      one.hasNewStreams =
        storedId !== undefined && missingStreams(db, storedId, listStreams(db, id)).length > 0;
      if (original || (storedId && !one.hasNewStreams)) discardStaged(db, ids.splice(-1));
    } catch (error) {
      throw fileError(name, error);
    } finally {
      incoming.close();
    }
  };

  return Archive.use(request.paths, async (archive) => {
    const plan = await planImport(archive, request, () =>
      step({ stage: say`Looking through the files`, done: 0, total: 1 }),
    );
    if (plan.source === DASPS_SOURCE && (request.participant || request.reading || request.overlay))
      throw new UserError(say`DASPS has its own participants, channels and phases. Leave those options out.`);
    const chosen = chosenOf(plan, request);
    try {
      for (const [index, { planned, choices }] of chosen.entries()) {
        let reached = 0;
        // A file from a zip is gone through twice, which must not set the bar back.
        const tick: Tick = (done) =>
          step({
            stage: say`Reading recordings`,
            done: index + (reached = Math.max(reached, done)),
            total: chosen.length,
          });
        await tick(0);
        await stage(planned, choices, tick);
      }
      const warnings = [...plan.warnings];
      for (const same of Map.groupBy(remarks, ({ text }) => keyOfWords(text)).values())
        warnings.push(say`${listed(same.map(({ name }) => name))}: ${same[0].text}`);
      return db.transaction(() => publish(db, staged, plan, request, warnings)).immediate();
    } finally {
      discardStaged(db, ids);
    }
  });
}
