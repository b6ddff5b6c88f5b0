import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { renderPdf } from '../../../src-main/reports/pdf.ts';
import { range } from '../../../src-shared/numbers.ts';
import { RESEARCH_USE } from '../../../src-shared/reports/sections.ts';
import { UNREVIEWED } from '../../../src-shared/study/session/reviewing.ts';
import { AWKWARD } from '../../support/awkward-text.js';
import { testCore } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { hasPython, PYTHON } from '../../support/python.js';
import { summarise, toneSession } from '../../support/summary.js';

const MADE_AT = new Date('2026-05-06T12:00:00Z');
const noted = (note, changes) => toneSession({ review: { ...UNREVIEWED, note }, ...changes });

describe.skipIf(!hasPython)('as PDFium reads it', () => {
  let plain, crowded, awkward;
  beforeAll(async () => {
    const long = noted('A line of a long note.\n'.repeat(170), {
      dataKind: 'simulated',
      participant: 'W'.repeat(40),
    });
    const pdfs = [
      await renderPdf(await summarise(noted('Très gênée. Άγχος, тревога. 不安\nقلق شديد ٤٥')), MADE_AT),
      await renderPdf(await summarise(long, { sessions: range(60).map((id) => ({ ...long, id })) }), MADE_AT),
      await renderPdf(await summarise(noted(AWKWARD.join('\n'), { participant: AWKWARD[0] })), MADE_AT),
    ];
    const folder = mkdtempSync(join(tmpdir(), 'stillwave-'));
    const paths = pdfs.map((_, index) => join(folder, `${index}.pdf`));
    paths.forEach((path, index) => writeFileSync(path, pdfs[index].bytes));
    const read = execFileSync(PYTHON, [join(import.meta.dirname, 'read-pdfs.py'), ...paths], {
      maxBuffer: 2 ** 26,
    });
    rmSync(folder, { recursive: true });
    [plain, crowded, awkward] = JSON.parse(read).map((pages, index) => ({
      ...pdfs[index],
      pages,
      text: pages.map(({ text }) => text).join(' '),
    }));
  });

  it('prints markup, quotes and formulas as they were typed', () => {
    for (const text of AWKWARD) expect(awkward.text).toContain(text);
  });

  it('holds the facts and figures, on A4 and without a bitmap', () => {
    for (const text of [
      'P1',
      '4 Mar 2026',
      'Six situations',
      'Not reviewed yet',
      '100% of 0:50',
      'Total 14 28 +14',
      'Severe 0.0 +6.0 0.0 +1.39',
      RESEARCH_USE,
    ])
      expect(plain.text).toContain(text);
    expect(plain.text).not.toContain('SIMULATED');
    for (const page of plain.pages) expect(page).toMatchObject({ size: [595, 842], imageCount: 0 });
  });

  it('prints accents, Greek and Cyrillic, and names what it cannot', () => {
    expect(plain.text).toContain('Très gênée. Άγχος, тревога.');
    expect(plain.text).toContain('U+4E0D, U+5B89');
    expect(plain.warnings).toEqual([expect.stringContaining('不 (U+4E0D), 安 (U+5B89)')]);
  });

  it('sets Arabic from the right margin leftwards, and its digits rightwards', () => {
    const letters = plain.pages.flatMap((page) => page.letters);
    const lefts = [...'قلشي٥٤'].map((wanted) =>
      Math.max(...letters.filter(([letter]) => letter === wanted).map(([, left]) => left)),
    );
    expect(lefts).toEqual(lefts.toSorted((a, b) => b - a));
    expect(lefts[0]).toBeGreaterThan(540);
    expect(lefts.at(-1)).toBeGreaterThan(480);
  });

  it('fits a long note and many visits on two marked pages, and says what was cut', () => {
    expect(crowded.pages).toHaveLength(2);
    expect(crowded.warnings).toEqual([
      expect.stringContaining('last 8 of 60 rows'),
      expect.stringContaining('of its 170 lines'),
    ]);
    expect(crowded.text.match(/A line of a long note/g).length).toBeGreaterThan(25);
    for (const warning of crowded.warnings) expect(crowded.text).toContain(warning);
    for (const { text, letters } of crowded.pages) {
      expect(text).toContain('SIMULATED DATA');
      expect(text).toContain(RESEARCH_USE);
      expect(letters.filter(([, left, bottom, right]) => left < 40 || right > 556 || bottom < 20)).toEqual(
        [],
      );
    }
  });
});

it('replaces a file only when asked to, and never the workspace', async () => {
  const { call, folder: workspace } = testCore();
  const folder = temporaryFolder();
  const request = { summary: await summarise(toneSession()), path: join(folder, 'report.pdf') };
  writeFileSync(request.path, 'earlier');
  await expect(call('report.save', request)).rejects.toThrow('already exists');
  expect(readFileSync(request.path, 'utf8')).toBe('earlier');
  expect(await call('report.save', { ...request, overwrite: true })).toEqual({
    path: request.path,
    pageCount: 1,
    warnings: [],
  });
  expect(readFileSync(request.path, 'latin1')).toMatch(/^%PDF-[^]*%%EOF\n$/);
  expect(readdirSync(folder)).toEqual(['report.pdf']);
  const own = { ...request, path: join(workspace, 'stillwave.sqlite'), overwrite: true };
  await expect(call('report.save', own)).rejects.toThrow(/workspace itself/);
});
