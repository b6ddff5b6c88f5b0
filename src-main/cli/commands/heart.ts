import type { Command } from 'commander';
import type { Source } from '../../../src-shared/analysis/context.ts';
import { servicesThrough, type JobServices } from '../../../src-shared/api/job-services.ts';
import type { ReadOptions } from '../../../src-shared/api/reading.ts';
import { UserError } from '../../../src-shared/errors.ts';
import type { BeatFault } from '../../../src-shared/heart/correct.ts';
import {
  BODY_MEASURE_IDS,
  BODY_MEASURES,
  bodyOf,
  measuresOfRecording,
  type BodyMeasure,
  type BodyMeasures,
} from '../../../src-shared/heart/measures.ts';
import { joined, type Words } from '../../../src-shared/messages/message.ts';
import { english } from '../../../src-shared/messages/wording.ts';
import { sum } from '../../../src-shared/numbers.ts';
import { electrodeName } from '../../../src-shared/signal/electrodes.ts';
import type { StreamKind } from '../../../src-shared/signal/stream.ts';
import type { DataKind, Phase, Session } from '../../../src-shared/study/session/session.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { heldBy } from '../../formats/choose-channels.ts';
import type { RecordingFile } from '../../formats/recording-file.ts';
import { TIME_NAME } from '../../formats/sample-table/layout.ts';
import { parseId, print, table, withCore, type Register } from '../command.ts';
import { withFileSource } from '../file-source.ts';
import { readingOf, withReadingFlags, type ReadingFlags } from '../reading-options.ts';
import { findSession } from './show.ts';

type Figures = Record<BodyMeasure, number | null>;

interface Report extends Figures {
  usable: boolean;
  dataKind: DataKind;
  source: { kind: StreamKind; channel: string } | null;
  /** The time in which there is a heartbeat. */
  heartbeatSec: number;
  beatsSec: number[];
  correctedSec: number[];
  faults: BeatFault[];
  phases: (Figures & Pick<Phase, 'name' | 'trial'> & { onsetSec: number; durationSec: number })[];
}

const figuresOf = (measures: BodyMeasures): Figures =>
  Object.fromEntries(BODY_MEASURE_IDS.map((id) => [id, measures[id] ?? null])) as Figures;

async function reportOn(
  source: Source & Pick<Session, 'dataKind'>,
  { readStreams }: Pick<JobServices, 'readStreams'>,
): Promise<Report> {
  const { sampleRateHz, dataKind } = source;
  const signals = await readStreams(source.id, { fromSec: 0, toSec: source.sampleCount / sampleRateHz });
  const body = bodyOf(signals, source.review?.beats);
  const { whole, phases } = measuresOfRecording(body, source);
  const { beats } = body;
  const usable = whole.meanBpm !== undefined || phases.some(({ meanBpm }) => meanBpm !== undefined);
  const header = beats.source && signals[beats.source.signal].header;
  return {
    usable,
    dataKind,
    source: header && { kind: header.kind, channel: header.channels[beats.source!.channel] },
    ...figuresOf(whole),
    heartbeatSec: usable ? sum(beats.stretches.map((own) => own.at(-1)! - own[0])) : 0,
    beatsSec: usable ? beats.beatsSec : [],
    correctedSec: usable ? beats.stretches.flat() : [],
    faults: usable ? beats.faults : [],
    phases: source.phases.map(({ name, trial, startSample, sampleCount }, at) => ({
      name,
      trial,
      onsetSec: startSample / sampleRateHz,
      durationSec: sampleCount / sampleRateHz,
      ...figuresOf(phases[at]),
    })),
  };
}

/** A file that names neither a heart's signal nor an electrode is tried as ECG, since that is what was asked about. */
function withLeads({ channels }: RecordingFile, options: ReadOptions): ReadOptions {
  const kinds = heldBy(channels, options);
  if (kinds.some((kind) => kind && kind !== 'motion') || channels.some(({ name }) => electrodeName(name)))
    return options;
  const leads = channels.filter(({ name }, at) => !kinds[at] && !TIME_NAME.test(name));
  return leads.length > MAX_LEAD_COUNT
    ? options
    : { ...options, streams: leads.map(({ name }) => [name, 'ecg']) };
}

const MAX_LEAD_COUNT = 12;

function reportText(report: Report): Words {
  const { usable, source, beatsSec, faults, heartbeatSec, phases } = report;
  const ids = BODY_MEASURE_IDS.filter((id) => [report, ...phases].some((one) => one[id] !== null));
  const rowOf = (name: string, figures: Figures): (string | null)[] => [
    name,
    ...ids.map((id) => figures[id]?.toFixed(BODY_MEASURES[id].decimals) ?? null),
  ];
  const finding = !source
    ? usable
      ? 'The sensor gave a rate, but no beats.'
      : 'There is no signal of the heart.'
    : usable
      ? `${beatsSec.length} beats in ${clockTime(heartbeatSec)} of ${source.channel}; ${faults.length} corrected.`
      : `No usable heartbeat was found in ${source.channel}.`;
  return joined(
    [
      report.dataKind === 'measured' ? finding : `${finding} The signal is ${report.dataKind}.`,
      ids.length > 0 &&
        table(
          ['', ...ids.map((id) => `${english(BODY_MEASURES[id].title)} (${BODY_MEASURES[id].unit})`)],
          [rowOf('whole', report), ...phases.map((one) => rowOf(`${one.name} ${one.trial ?? ''}`, one))],
        ),
    ],
    '\n\n',
  );
}

export const heart: Register = (program) =>
  withReadingFlags(program.command('heart [file]'))
    .description('find the heartbeats of a recording or a session, and measure the heart and the skin')
    .option('--session <id>', 'an id from `stillwave sessions`', parseId)
    .action(
      async (
        path: string | undefined,
        { session: id, ...flags }: ReadingFlags & { session?: number },
        command: Command,
      ) => {
        if ((path === undefined) === (id === undefined))
          return command.error('error: give either a file or --session.');
        const options = readingOf(flags);
        if (options && path === undefined)
          command.error('error: a session has been read already, and takes no flags for reading.');
        // A unit is asked of EEG alone, and does not change a beat.
        const report = await (path === undefined
          ? withCore(command, async (core) =>
              reportOn(await findSession(core, id!), servicesThrough(core.call)),
            )
          : withFileSource(path, reportOn, options, (file) => withLeads(file, options ?? {})).catch(
              (error: unknown) => {
                if (!(error instanceof UserError) || options?.unit || !options?.sampleRateHz) throw error;
                return withFileSource(path, reportOn, { ...options, unit: 'uV' }, (file) =>
                  withLeads(file, options),
                );
              },
            ));
        print(command, report, () => reportText(report));
      },
    );
