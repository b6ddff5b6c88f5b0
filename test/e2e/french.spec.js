import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';

test('the window speaks French, the core’s messages too, and leaves the user’s words alone', async ({
  app,
  page,
}) => {
  await app.addCohort();
  writeFileSync(join(app.folder, 'Rest and task.zip'), 'not a zip');
  await app.open();
  await app.go('Settings');
  await app.choose('This window', 'Français');
  await app.see('Réglages');
  await expect(page.locator('html')).toHaveAttribute('lang', 'fr');
  await expect(page.getByText('pas des versions validées')).toBeVisible();

  await page.getByRole('link', { name: 'Relecture' }).click();
  await page.getByRole('cell', { name: 'SIM-01' }).click();
  await expect(page.getByRole('table', { name: 'Situations' })).toContainText('Perte');
  await app.press('Résumé');
  await expect(page.getByRole('columnheader', { name: 'Thêta (dB)' })).toBeVisible();

  await page.getByRole('link', { name: 'Modèles' }).first().click();
  await app.press('Ajuster la recette');
  await app.press('Caractéristiques');
  await expect(page.getByLabel('Passages par zéro')).toBeVisible();
  await page.keyboard.press('Escape');

  await page.getByRole('link', { name: 'Protocoles' }).click();
  for (const name of ['Copier et modifier', 'Sauvegarder', 'Copier et modifier']) await app.press(name);
  await expect(page.getByLabel('Titre', { exact: true })).toHaveValue('Six situations (copie 2)');
  await page.getByRole('button', { name: /^\d Préparation/ }).click();
  const title = page.getByLabel('Titre de l’étape');
  await expect(title).toHaveValue('Préparation');
  await title.clear();
  await title.pressSequentially('Reste');
  await expect(title).toHaveValue('Reste');

  await page.getByRole('link', { name: 'Données' }).click();
  await app.press('Importer des enregistrements');
  await app.press('Choisir un fichier');
  await page.getByLabel('Chemin').fill(join(app.folder, 'Rest and task.zip'));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText(/Rest and task\.zip\s?: ce zip est endommagé/);
});
