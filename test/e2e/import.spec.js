import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';

/** Cz at 128 Hz. The unit tests' writer loads only under Vitest. */
function edfBytes(offset, durationSec = 12) {
  const widths = [8, 160, 8, 8, 8, 44, 8, 8, 4, 96, 8, 8, 8, 8, 88, 40];
  const fields = [
    0,
    '',
    '01.02.26',
    '10.00.00',
    512,
    '',
    durationSec,
    1,
    1,
    'Cz',
    'uV',
    -99,
    99,
    -99,
    99,
    128,
  ];
  const header = fields.map((field, index) => String(field).padEnd(widths[index])).join('');
  const samples = Int16Array.from({ length: durationSec * 128 }, (_, at) => (at % 13) + offset);
  return Buffer.concat([Buffer.from(header), Buffer.from(samples.buffer)]);
}

test('recordings are imported with a table from elsewhere, and show their labels', async ({ app, page }) => {
  const folder = join(app.folder, 'study');
  mkdirSync(folder);
  for (const [index, name] of ['a', 'b', 'c', 'spare'].entries()) {
    writeFileSync(join(folder, `${name}.edf`), edfBytes(index));
  }
  const table = join(app.folder, 'key.csv');
  writeFileSync(table, 'File,Subject,Class\na,P1,rest\nb,P1,maths\nc,P2,Rest\n');

  await app.open();
  await app.press('Import recordings');
  await app.press('Choose a table');
  await app.typePath(table);
  await expect(page.getByText('Table: key.csv')).toBeVisible();
  await app.press('Choose a folder');
  await app.typePath(folder);
  await app.press('Choose this folder');
  await app.press('Import 3 recordings');
  await expect(page.getByText('Imported 3 sessions.')).toBeVisible();
  await expect(page.getByText('without a label in key.csv: spare.edf')).toBeVisible();

  await app.press('Show the data set');
  await expect(page.getByText('3 rows from 2 participants')).toBeVisible();
  await expect(page.getByRole('list', { name: 'Distribution' }).getByRole('listitem')).toHaveText([
    'maths1',
    'rest2',
  ]);
  await expect(page.getByText('Valence')).toBeHidden();
  await page.getByRole('link', { name: 'P1' }).nth(1).click();
  await expect(page.getByRole('region', { name: 'Label' })).toContainText('maths');
});

test('a dropped table of samples is confirmed, named and reviewed', async ({ app, page }) => {
  await app.open();
  await expect(page.getByRole('button', { name: 'Import recordings' })).toBeVisible();
  const dataTransfer = await page.evaluateHandle(() => {
    const rows = Array.from({ length: 3000 }, (_, at) =>
      [at, Math.sin(at) / 20, Math.cos(at) / 20].join(';'),
    );
    const transfer = new DataTransfer();
    transfer.items.add(new File([`count;left;right\n${rows.join('\n')}`], 'amplifier.csv'));
    transfer.items.add(new File([`count;left;right\n${rows.slice(1).join('\n')}`], 'spare.csv'));
    return transfer;
  });
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await page.getByLabel('Import spare.csv').uncheck();
  await expect(page.getByRole('button', { name: 'Import 1 recording' })).toBeDisabled();
  await page.getByRole('row', { name: 'amplifier.csv' }).getByRole('button', { name: 'Confirm…' }).click();
  await page.getByLabel('Sample rate (Hz)').fill('250');
  await app.choose('Unit', 'mV');
  await page.getByLabel('Electrode of left').fill('f3');
  await page.getByLabel('Electrode of right').fill('F4');
  await app.press('Confirm');
  await page.getByLabel('Participant of amplifier.csv').fill('P9');
  await app.press('Import 1 recording');
  await app.press('Review');
  await expect(page.getByRole('heading', { name: /P9/ })).toBeVisible();
  expect(await app.cli('show', '1')).toMatchObject({ durationSec: 12, channels: ['F3', 'F4'] });
  expect(readdirSync(app.workspace).filter((name) => name.startsWith('dropped'))).toEqual([]);
});

test('a table’s rate is not passed on to one whose clock shows another', async ({ app, page }) => {
  const paths = [250, 250, 500].map((rateHz, index) => {
    const path = join(app.folder, `${index}.csv`);
    const rows = Array.from({ length: 1000 }, (_, at) => [at / rateHz, Math.sin(at + index)].join());
    writeFileSync(path, `time,Cz\n${rows.join('\n')}`);
    return path;
  });
  await app.open({ host: { takeOpenedFiles: () => paths } });
  await page.getByRole('button', { name: 'Confirm…' }).first().click();
  await app.press('Confirm');
  await expect(page.getByText('Confirm or untick 2.csv.')).toBeVisible();
});

test('a file that the system asks to open leads to the import dialog', async ({ app, page }) => {
  const path = join(app.folder, 'from the desktop.edf');
  writeFileSync(path, edfBytes(0));
  await app.open({ host: { takeOpenedFiles: () => [path] } });
  await expect(page.getByRole('dialog', { name: 'Import recordings' })).toContainText('from the desktop.edf');
});

test('an adjusted file keeps its settings, and a second import says that nothing was added', async ({
  app,
  page,
}) => {
  const paths = [0, 1].map((index) => join(app.folder, `${index}.edf`));
  paths.forEach((path, index) => writeFileSync(path, edfBytes(index, 60)));
  await app.open({ host: { takeOpenedFiles: () => paths } });
  for (const [index, startSec] of ['3', '12'].entries()) {
    await page.getByRole('button', { name: 'Adjust…' }).nth(index).click();
    await app.choose('Add the phases of a protocol', 'Six situations');
    await page.getByLabel('First phase at (s)').fill(startSec);
    await app.press('Confirm');
    // A row keeps its warning when the next is pressed, or the button would move from under the pointer.
    await expect(page.getByText('like a counter or a clock')).toHaveCount(index + 1);
  }
  await app.press('Import 2 recordings');
  await expect(page.getByText('Imported 2 sessions.')).toBeVisible();
  for (const [id, startSec] of [
    ['1', 3],
    ['2', 12],
  ])
    expect((await app.cli('show', id)).phases[0].startSample).toBe(128 * startSec);
  await page.reload();
  await app.press('Import 2 recordings');
  await expect(page.getByText('Nothing was added')).toBeVisible();
});

test('the columns of a table are assigned, and traces are shown before anything is stored', async ({
  app,
  page,
}) => {
  const folder = join(app.folder, 'study');
  mkdirSync(folder);
  for (const [index, name] of ['a', 'b'].entries())
    writeFileSync(join(folder, `${name}.edf`), edfBytes(index));
  writeFileSync(join(folder, 'labels.csv'), 'Datei;Wer;Was\na.edf;AB;Ruhe\nb.edf;CD;Aufgabe\n');

  await app.open();
  await app.press('Import recordings');
  await app.press('Choose a folder');
  await app.typePath(folder);
  await app.press('Choose this folder');
  await page.getByLabel('Participant', { exact: true }).selectOption('B Wer');
  await page.getByLabel('Label', { exact: true }).selectOption('C Was');
  await app.press('Confirm');
  await expect(page.getByRole('img', { name: /^a.edf: the first 4 s/ })).toBeVisible();
  await page.getByRole('row', { name: /b.edf.*CD Aufgabe/ }).click();
  await expect(page.getByRole('img', { name: /^b.edf: the first 4 s/ })).toBeVisible();
  await app.press('Import 2 recordings');
  await expect(page.getByText('Imported 2 sessions.')).toBeVisible();
});
