import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { ROOT } from '../support/data.js';
import { audit } from './audit.js';
import { expect, test } from './fixtures.js';

test('a study is merged and backed up, and somebody who withdraws stays out of a restore', async ({
  app,
  page,
}) => {
  const other = join(app.folder, 'other');
  cpSync(join(ROOT, 'test', 'fixtures', 'workspace-1'), other, { recursive: true });
  await app.run(
    'record',
    '--device',
    'simulator',
    '--participant',
    'SIM-04',
    '--seconds',
    '1',
    '--speed',
    '100',
  );
  await app.open();
  const dialog = page.getByRole('dialog');
  const openData = async () => {
    await app.go('Settings');
    await page.getByRole('link', { name: 'Data', exact: true }).click();
  };

  await openData();
  const prepareMerge = async () => {
    await app.press('Merge another workspace');
    await app.typePath(join(other, 'stillwave.sqlite'));
    await app.press('See what it adds');
    await expect(dialog.getByRole('button', { name: 'Merge' })).toBeDisabled();
    await dialog.getByRole('radio', { name: 'New code' }).check();
  };
  await prepareMerge();
  // Another writer holds the merge up until it has been cancelled.
  const writer = new Sqlite(join(app.workspace, 'stillwave.sqlite')).exec('BEGIN IMMEDIATE');
  await app.press('Merge');
  await app.press('Cancel');
  await expect(dialog).toContainText('Cancelling…');
  writer.close();
  await expect(dialog).toBeHidden();

  await prepareMerge();
  await audit(page, 'Merge');
  await app.press('Merge');
  await expect(dialog.getByRole('status')).toContainText('Merged.');
  await expect(dialog).toContainText('SIM-04 → SIM-04-2');
  await app.press('Close');

  await app.press('Back up now');
  await dialog.getByRole('checkbox').check();
  await audit(page, 'Back up');
  await dialog.getByRole('checkbox').uncheck();
  await app.press('Back up');
  await app.typePath(app.folder);
  await app.press('Choose this folder');
  await app.press('Close');
  const name = readdirSync(app.folder).find((one) => one.endsWith('.stillwave'));

  await app.go('Study');
  await page.getByRole('link', { name: 'SIM-04-2' }).click();
  await app.press('Withdraw consent');
  await expect(dialog).toContainText(name);
  await expect(dialog.getByRole('button', { name: 'Erase for good' })).toBeDisabled();
  await page.keyboard.type('SIM-04-2\n');
  await app.press('Close');

  await openData();
  await expect(page.getByRole('list', { name: 'Backups' })).toContainText('Holds somebody who withdrew');
  await app.press('Restore a backup');
  await app.typePath(join(app.folder, name));
  await app.see('Restore a backup');
  await audit(page, 'Restore');
  await app.press('Restore');
  await expect(dialog).toContainText('Restored 7 sessions.');
  await expect(dialog).toContainText('Left out 1 participant who withdrew');
});
