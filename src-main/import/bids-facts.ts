// participants.tsv, sessions.tsv, scans.tsv and phenotype/ of a BIDS data set, with their sidecars.
import { z } from 'zod';
import { UserError } from '../../src-shared/errors.ts';
import { parseJson } from '../../src-shared/json-text.ts';
import { say, type Words } from '../../src-shared/messages/message.ts';
import { sameName } from '../../src-shared/study/plan/plan.ts';
import { participantCodeSchema } from '../../src-shared/study/session/session.ts';
import { declaredSchema, type Declared } from '../../src-shared/study/variables/declared.ts';
import { BY_NAME } from '../../src-shared/study/variables/variable.ts';
import type { BidsDataSet } from '../formats/bids/read-bids.ts';
import { CODE_COLUMN, readTsv, VARIABLE_KEY, VISIT_COLUMN } from '../formats/bids/tsv.ts';
import type { Entry } from '../formats/format.ts';
import { MAX_TABLE_BYTES } from '../formats/table/read-table.ts';
import { decodeText } from '../formats/text.ts';
import type { FactTable } from './facts.ts';

/** They say which row it is, or Stillwave wrote them from what the recordings carry. */
const KEYS = ['participant_id', 'session_id', 'filename', CODE_COLUMN, VISIT_COLUMN];
const OWN_COLUMNS = ['data_kind', 'status', 'review_state', 'overridden_labels', 'review_note'];

const sidecarSchema = z.record(z.string(), z.json());
type Sidecar = z.infer<typeof sidecarSchema>;

async function sidecarOf(entry: Entry | undefined, warnings: Words[]): Promise<Sidecar> {
  try {
    return entry ? sidecarSchema.parse(parseJson(decodeText(await entry.read(MAX_TABLE_BYTES)).text)) : {};
  } catch {
    warnings.push(say`${entry!.name} cannot be read, so its descriptions were left out.`);
    return {};
  }
}

function describedBy(
  given: unknown,
  table: string | undefined,
  tool: Sidecar[string] | undefined,
): Partial<Declared> {
  const { [VARIABLE_KEY]: own, ...sidecar } = sidecarSchema.safeParse(given).data ?? {};
  const stated = declaredSchema.safeParse(own).data;
  const { Units, Levels } = sidecar;
  const hasSidecar = Object.keys(sidecar).length > 0 && (!stated || stated.bids !== undefined);
  const levelKeys = typeof Levels === 'object' && Levels !== null ? Object.keys(Levels) : [];
  // Numbered levels of a questionnaire's item are a score. Elsewhere they are codes, as for sex.
  const isCategory =
    levelKeys.length > 0 && (table === undefined || levelKeys.some((key) => Number.isNaN(Number(key))));
  return {
    ...(stated ?? {
      ...(typeof Units === 'string' && { unit: Units.slice(0, 40) }),
      ...(isCategory && { type: 'category' }),
    }),
    bids:
      hasSidecar || table
        ? { table, ...(hasSidecar && { sidecar }), ...(tool !== undefined && { tool }) }
        : undefined,
  };
}

export async function bidsFacts(dataSet: BidsDataSet, warnings: Words[]): Promise<FactTable[]> {
  const { files, codes, recordings } = dataSet;
  const isOwn = codes.size > 0;
  const tables = new Map<string, FactTable>();
  const rankOf = (path: string): number => Number(path !== 'participants.tsv');
  for (const [path, entry] of [...files].sort(([a], [b]) => rankOf(a) - rankOf(b) || BY_NAME.compare(a, b))) {
    const kind = /^(?:(participants)|(phenotype)\/[^/]+|sub-[^/]+\/[^/]+_(sessions)|sub-.+_(scans))\.tsv$/
      .exec(path)
      ?.slice(1)
      .find(Boolean);
    if (!kind) continue;
    const rows = await readTsv(
      entry,
      kind === 'sessions' ? 'session_id' : kind === 'scans' ? 'filename' : 'participant_id',
      warnings,
    ).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      // The recording's own reader reports a scans.tsv.
      if (kind !== 'scans') warnings.push(say`${error.words} It was left out.`);
      return [];
    });
    const sidecar = {
      ...(await sidecarOf(files.get(`${kind}.json`), warnings)),
      ...(await sidecarOf(files.get(path.replace(/tsv$/, 'json')), warnings)),
    };
    const [stem, stemSession] = entry.name.slice(0, -4).split(/_(?=ses-[^_]+$)/);
    const table = kind === 'phenotype' ? stem.replace(/[^\w+-]/g, '_').slice(0, 100) : undefined;
    // Every person has a sessions.tsv and a scans.tsv, and a column's type is told from all of them.
    const name = table === undefined ? `${kind}.tsv` : `${table}.tsv`;
    const facts = tables.get(kind + name) ?? { name, columns: [], rows: [], hasVisits: false };
    tables.set(kind + name, facts);
    const indices = (rows.at(0)?.headings ?? []).map((heading) => {
      const described = describedBy(sidecar[heading], table, sidecar.MeasurementToolMetadata);
      const isWrittenHere =
        isOwn &&
        described.id === undefined &&
        (kind === 'phenotype' ? stemSession !== undefined : OWN_COLUMNS.includes(heading));
      if (
        heading === '' ||
        KEYS.includes(heading.toLowerCase()) ||
        (kind === 'scans' && heading === 'acq_time') ||
        isWrittenHere
      )
        return -1;
      const known = facts.columns.find((column) => column.heading === heading);
      return known?.index ?? facts.columns.push({ index: facts.columns.length, heading, described }) - 1;
    });
    for (const row of rows) {
      const written =
        kind === 'sessions' || kind === 'scans' ? entry.name.split('_')[0] : row.cell('participant_id');
      const subject = /^sub-/i.test(written) ? written : `sub-${written}`;
      const session = row.cell('session_id') || stemSession;
      const visitName =
        session === undefined || kind === 'scans'
          ? undefined
          : dataSet.visitOf(subject, /^ses-/i.test(session) ? session : `ses-${session}`);
      const about = recordings.filter((one) =>
        kind === 'scans'
          ? sameName(one.entry.name, row.cell('filename').split(/[/\\]/).at(-1))
          : session !== undefined &&
            visitName === undefined &&
            sameName(one.subject, subject) &&
            sameName(one.session, session),
      );
      const participant = participantCodeSchema.safeParse(
        codes.get(subject.toLowerCase()) ?? subject.slice(4),
      ).data;
      if (participant === undefined || (kind === 'scans' && about.length === 0)) continue;
      const cells: string[] = [];
      indices.forEach((index, at) => index >= 0 && (cells[index] = row.cells[at] ?? ''));
      const own = {
        number: row.number,
        cells: Array.from(cells, (cell = '') => cell),
        participant,
        visitName,
      };
      facts.rows.push(...(about.length > 0 ? about.map((one) => ({ ...own, path: one.entry.path })) : [own]));
      facts.hasVisits ||= about.length > 0 || visitName !== undefined;
    }
  }
  return [...tables.values()].map((facts) => ({
    ...facts,
    // What a table of visits says is of the visit, also where it does not change.
    columns: facts.columns.map((column) => ({
      ...column,
      described: { ...(facts.hasVisits && { scope: 'session' }), ...column.described },
    })),
  }));
}
