import type { ExportFormat } from '../../src-shared/api/exporting.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import type { Settings } from '../../src-shared/study/settings.ts';
import type { Bands } from '../../src-shared/study/variables/labels.ts';
import type { Roster } from '../../src-shared/study/variables/roster.ts';
import { writeBids } from '../formats/bids/write-bids.ts';
import { writeDasps } from '../formats/dasps/write-dasps.ts';
import { writeEdf } from '../formats/edf/write-edf.ts';
import { answerRows, ratingRows } from '../formats/ratings/rows.ts';
import { writeSamplesCsv } from '../formats/sample-table/write-sample-table.ts';
import { csvFile, xlsxOf } from '../formats/table/write-table.ts';
import type { ExportedSession, OutputFolder, Sink, WriteContext } from '../formats/writer.ts';

export type Exporter =
  | { kind: 'signal'; write(sink: Sink, session: ExportedSession, context: WriteContext): Promise<void> }
  | {
      kind: 'layout';
      write(
        folder: OutputFolder,
        sessions: ExportedSession[],
        context: WriteContext,
        settings: Settings,
        roster: Roster,
      ): Promise<void>;
    }
  | { kind: 'table'; bytes(sessions: Session[], bands: Bands): string | Promise<Uint8Array> };

export const EXPORTERS: Record<ExportFormat, Exporter> = {
  edf: {
    kind: 'signal',
    write: (sink, session, context) => writeEdf(sink, session, { format: 'edf' }, context),
  },
  bdf: {
    kind: 'signal',
    write: (sink, session, context) => writeEdf(sink, session, { format: 'bdf' }, context),
  },
  csv: { kind: 'signal', write: writeSamplesCsv },
  bids: { kind: 'layout', write: writeBids },
  dasps: { kind: 'layout', write: writeDasps },
  'ratings-csv': {
    kind: 'table',
    bytes: (sessions, bands) => csvFile(ratingRows(sessions, bands)),
  },
  'ratings-xlsx': {
    kind: 'table',
    bytes: (sessions, bands) =>
      xlsxOf([
        { name: 'Ratings', rows: ratingRows(sessions, bands) },
        { name: 'Answers', rows: answerRows(sessions) },
      ]),
  },
};
