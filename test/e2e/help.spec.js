import { audit } from './audit.js';
import { expect, test } from './fixtures.js';

test('F1 opens the page for what is on the screen, and keeps Stop within reach', async ({ app, page }) => {
  const help = page.getByRole('dialog', { name: 'Help' });
  const title = help.getByRole('heading', { level: 3 });
  const opens = async (name) => {
    await page.keyboard.press('F1');
    await expect(title).toHaveText(name);
  };
  const close = async () => {
    await page.keyboard.press('Escape');
    await expect(help).toBeHidden();
  };
  await app.open();
  await app.see('Welcome to Stillwave');
  await opens('The Stillwave manual');
  await help.getByRole('link', { name: 'A first visit' }).click();
  await expect(help.getByRole('img', { name: /^The countdown/ })).toHaveJSProperty('naturalWidth', 1280);
  await audit(page, 'Help');
  await help.getByLabel('Search the manual').fill('UDEV cyton');
  await help.getByRole('button', { name: /^OpenBCI Cyton/ }).click();
  await expect(help.getByRole('heading', { name: 'OpenBCI Cyton' })).toBeInViewport();
  await app.press('Back');
  await expect(title).toHaveText('A first visit');
  await help.getByLabel('Search the manual').clear();
  await app.press('Key card');
  await expect(title).toHaveText('Key card');
  expect((await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(1);
  await close();

  await app.press('Import recordings');
  await page.getByRole('dialog').waitFor();
  await opens('Importing');
  await close();
  await app.press('Cancel');

  await app.press('Start a practice session');
  await app.see('Consent');
  await opens('Running a visit');
  await help.getByRole('button', { name: 'Stop', exact: true }).click();
  await app.press('Stop the session');
  await expect(help).toBeHidden();
});
