// Synthetic files in the layout of DASPS.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import * as h5 from 'h5wasm';
import { temporaryFolder } from './folders.js';

const { FS } = await h5.ready;

export const RATINGS_HEADER = [
  'Id Participant',
  'Id situation ',
  'valence',
  'Arousal',
  'Hmilton1',
  'Hamilton2',
  'Situation provocante',
];

/** The stored values count up from `first`. */
export function matBytes(first, { name = 'data', shape = [12, 1920, 14] } = {}) {
  const data = new Float32Array(shape.reduce((a, b) => a * b)).map((_, index) => first + index);
  const file = new h5.File('written.mat', 'w');
  file.create_dataset({ name, data, shape });
  file.close();
  return FS.readFile('written.mat');
}

/** Situation n has valence n and arousal 7. HAM-A goes from 25 to 29. */
export function ratingRows(...codes) {
  const rowsOf = (code) => [
    [code, 1, 1, 7, '25:moderate', '29:zsevere', 'proche'],
    ...[2, 3, 4, 5, 6].map((n) => ['', n, n, 7, '', '', '']),
  ];
  return [RATINGS_HEADER, ...codes.flatMap(rowsOf)].map((row) => row.map(String));
}

export function csvBytes(rows) {
  return Buffer.from(rows.map((row) => row.join(',')).join('\n'));
}

/** The smallest workbook that holds `rows`. It is not compressed, so that a test can find and damage a cell. */
export function xlsxBytes(rows) {
  const schemas = 'http://schemas.openxmlformats.org';
  const main = `xmlns="${schemas}/spreadsheetml/2006/main"`;
  const relations = `${schemas}/officeDocument/2006/relationships`;
  const cell = (value, place) =>
    typeof value === 'number'
      ? `<c r="${place}"><v>${value}</v></c>`
      : `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const lines = rows.map(
    (row, i) =>
      `<row r="${i + 1}">${row.map((value, j) => cell(value, `${'ABCDEFGH'[j]}${i + 1}`)).join('')}</row>`,
  );
  const parts = {
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relations}"><sheets><sheet name="A" sheetId="1" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships xmlns="${schemas}/package/2006/relationships"><Relationship Id="a" Type="${relations}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    'xl/worksheets/sheet1.xml': `<worksheet ${main}><sheetData>${lines.join('')}</sheetData></worksheet>`,
  };
  return zipBytes(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

export function zipBytes(files) {
  return Buffer.from(zipSync(files, { level: 0 }));
}

export function folderWith(files) {
  const folder = temporaryFolder();
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return folder;
}
