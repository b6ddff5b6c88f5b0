// Every screen and main dialog, in each language and theme. It leaves a screenshot of each in its output folder.
import { cpSync, globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { daspsFile, dataPath, hasData, ROOT } from '../support/data.js';
import { audit } from './audit.js';
import { expect, test } from './fixtures.js';
import { layoutFaults } from './layout.js';
import { pressAgain } from './visit.js';

function translationsOf(language) {
  const files = globSync(join(ROOT, 'resources/translations', language, '*.json'));
  return Object.assign({}, ...files.map((file) => JSON.parse(readFileSync(file, 'utf8'))));
}

/** Opens the window in a language. Controls are still asked for by their English names. */
async function tourOf(app, page, language, participantLanguage = 'English') {
  const catalogue = translationsOf(language);
  const t = (text) => catalogue[text] ?? text;
  const show = (place) => page.evaluate((hash) => void (location.hash = hash), `/${place}`);
  await app.open();
  await show('settings');
  await app.choose('Participant screen', participantLanguage);
  if (language === 'fr') {
    await app.choose('This window', 'Français');
    await app.see('Réglages');
  }
  let count = 0;
  const look = async (place, on = page) => {
    await on.waitForTimeout(700);
    const name = `${String(++count).padStart(2, '0')} ${place.replace(/\W+/g, ' ').slice(0, 40)}`;
    await audit(on, place, (theme) =>
      on.screenshot({ path: test.info().outputPath(`${name} ${theme}.png`) }),
    );
    expect.soft(await on.evaluate(layoutFaults), place).toEqual([]);
  };
  const press = (name) =>
    page
      .getByRole('button', { name: t(name), exact: true })
      .last()
      .click();
  return {
    t,
    look,
    press,
    see: (name) => app.see(t(name)),
    choose: (label, text) => app.choose(t(label), t(text)),
    async typePath(path) {
      await page.getByLabel(t('Path')).fill(path);
      await page.keyboard.press('Enter');
    },
    async screen(place) {
      await show(place);
      await page.locator('main :is(h1, .empty)').first().waitFor();
      await look(place);
    },
    async tabs(...names) {
      for (const name of names) {
        await press(name);
        await look(name);
      }
    },
    async dialogs(...names) {
      for (const name of names) {
        await press(name);
        await page.getByRole('dialog').waitFor();
        await look(name);
        await page.keyboard.press('Escape');
        await expect(page.getByRole('dialog')).toHaveCount(0);
      }
    },
  };
}

for (const [language, theirs] of [
  ['en', 'Français'],
  ['fr', 'العربية'],
])
  test.describe(`nothing is clipped, covered or inaccessible, in ${language}`, { tag: '@slow' }, () => {
    test.skip(!hasData, 'It needs the real data.');
    test.describe.configure({ timeout: 600_000 });

    test('an empty workspace, protocols and settings', async ({ app, page }) => {
      const tour = await tourOf(app, page, language);
      await tour.screen('participants');
      await tour.dialogs('Help', 'Add a simulated cohort', 'Import recordings', 'Plan a study');
      for (const place of [
        'review',
        'data-set',
        'statistics',
        'models',
        'settings',
        'settings?item=protocols',
        'settings?item=headsets',
        'settings?item=review',
        'settings?item=data',
        'protocols',
      ])
        await tour.screen(place);
      await tour.tabs('Copy and edit');
    });

    test('a roster, a merge, a backup and the bin', async ({ app, page }) => {
      const other = join(app.folder, 'other');
      cpSync(join(ROOT, 'test/fixtures/workspace-1'), other, { recursive: true });
      await app.run(...'record --device simulator --participant SIM-04 --seconds 1'.split(' '));
      const tour = await tourOf(app, page, language);
      await tour.screen('participants');
      await tour.press('Import a roster');
      await tour.typePath(dataPath('eegmat-participants.csv'));
      await page.getByRole('dialog').getByRole('checkbox').first().waitFor();
      await tour.look('A roster');
      await page.keyboard.press('Escape');
      await tour.screen('settings?item=data');
      await tour.dialogs('Back up now', 'Check the stored signal');
      await tour.press('Merge another workspace');
      await tour.typePath(join(other, 'stillwave.sqlite'));
      await tour.press('See what it adds');
      await page.getByRole('dialog').getByRole('radio').first().waitFor();
      await tour.look('A merge');
      await page.keyboard.press('Escape');
      await app.cli('remove', '1', '--yes');
      await page.reload();
      await tour.screen('review');
      await page.getByRole('button', { name: new RegExp(`^${tour.t('Bin')}`) }).click();
      await tour.look('The bin');
    });

    test('arithmetic and paced breathing, with the participant’s screen', async ({ app, page }) => {
      const tour = await tourOf(app, page, language, theirs);
      await tour.screen('record');
      const screen = await openScreen(tour, page);
      for (const protocol of ['Arithmetic stress', 'Paced breathing']) {
        await begin(app, page, tour, 'P01', protocol);
        await tour.look(`Before ${protocol}`);
        await tour.look(`Their instruction for ${protocol}`, screen);
        await pressAgain(page, 'Enter');
        await page.getByRole('timer').waitFor();
        await tour.look(protocol);
        await tour.look(`Their ${protocol}`, screen);
        for (const name of ['Stop', 'Stop the session']) await tour.press(name);
        await tour.look(`After ${protocol}`);
        await tour.press('New visit');
      }
    });

    test('DASPS, from Review to a model', async ({ app, page }) => {
      await app.cli('import', dataPath('dasps.zip'));
      const { result } = await app.cli('evaluate', '--recipe', 'wavelet-knn', '--labels', 'sam');
      const tour = await tourOf(app, page, language);
      await tour.screen('participants');
      await tour.dialogs('Change the code', 'Withdraw consent', 'Add a participant');
      await tour.screen('review');
      await tour.screen('review?item=2');
      await tour.dialogs('Put right', 'History', 'Export');
      await tour.tabs('Spectrum', 'Summary');
      await tour.dialogs('Save PDF');
      await tour.screen('data-set');
      await tour.dialogs('Columns', 'Add features', 'Export the table');
      await tour.tabs('Cohort');
      await tour.screen(`models?item=${result}`);
      await tour.tabs('Details', 'Confidence', 'People', 'Features');
      await tour.dialogs('Adjust the recipe', 'How to test', 'Figures for a paper', 'Save as a model');
      await tour.screen('models?item=runs');
    });

    test('eegmat, with the heart and statistics', async ({ app, page }) => {
      await app.cli('import', dataPath('eegmat.zip'));
      await app.cli('participants', '--import', dataPath('eegmat-participants.csv'));
      const { analysis } = await app.cli(
        'stats',
        '--outcome',
        'log-band-power',
        '--within',
        'condition',
        '--correction',
        'cluster',
      );
      const tour = await tourOf(app, page, language);
      await tour.screen('review?item=1');
      await tour.tabs('Summary');
      await tour.screen('statistics');
      await tour.tabs('Relate', 'Describe');
      await tour.screen('statistics?item=kept');
      await tour.dialogs('Write it up');
      const { question } = (await app.cli('analyses')).find(({ id }) => id === analysis);
      await tour.screen(`statistics?${new URLSearchParams({ item: JSON.stringify(question) })}`);
      await page.locator('.statistics-answer').waitFor();
      await tour.look('Over the scalp');
      await page.locator('button.term').first().click();
      await tour.look('A term');
    });

    test('a study', async ({ app, page }) => {
      await app.cli('simulate', '--study');
      const tour = await tourOf(app, page, language);
      await tour.screen('participants');
      await tour.dialogs('Plan', 'Hide groups');
      await tour.tabs('Flow');
      await tour.screen('participants?item=SIM-S01');
      await tour.screen('statistics');
    });

    test('a visit on replayed EEG, with the participant’s screen', async ({ app, page }) => {
      const tour = await tourOf(app, page, language, theirs);
      await tour.screen('record');
      const screen = await openScreen(tour, page);
      await tour.look('Their welcome', screen);
      await begin(app, page, tour, 'P01', 'Six situations');
      await tour.look('HAM-A');
      await page.keyboard.type(`${'1'.repeat(14)}\n`);
      await tour.see('Get ready');
      await tour.look('Get ready');
      await pressAgain(page, 'Enter');
      await page.getByRole('timer').waitFor();
      await tour.look('A timed step');
      await page.getByRole('radiogroup').first().waitFor({ timeout: 90_000 });
      await tour.look('A rating');
      await tour.look('Their rating', screen);
      await tour.dialogs('Help', 'Stop');
      for (const name of ['Stop', 'End the situations']) await tour.press(name);
      await tour.look('HAM-A after');
      await page.keyboard.press('u');
      await tour.look('Most distressing');
      await page.keyboard.press('Enter');
      await tour.tabs('Finish the visit');
    });

    test('a course, with an exposure on replayed EEG', async ({ app, page }) => {
      await app.cli('simulate', '--protocol', 'exposure-session');
      const tour = await tourOf(app, page, language, theirs);
      await tour.screen('participants?item=SIM-C01');
      await tour.dialogs('Add a situation', 'Type in the practice sheet');
      await tour.screen('review?item=8');
      await page
        .getByRole('table', { name: tour.t('Exposures') })
        .getByRole('button')
        .last()
        .click();
      await tour.look('Correct an exposure');
      await page.keyboard.press('Escape');
      await app.cli('enter', 'P01', '--new');
      await app.cli('course', 'P01', '--add', 'Take the lift', '--expected', '60');
      await page.reload();
      await tour.screen('record');
      const screen = await openScreen(tour, page);
      await begin(app, page, tour, 'P01', 'Exposure session');
      await tour.look('GAD-7');
      await tour.look('Their GAD-7', screen);
      await tour.tabs('Skip');
      await tour.press('Start recording');
      await page.getByRole('radio').first().click({ timeout: 90_000 });
      await tour.look('Before the exposure');
      await tour.tabs('Begin the exposure');
      await tour.look('Their distress', screen);
      await page.keyboard.type('70\nx');
      await tour.look('Their pause', screen);
      await page.keyboard.press('e');
      await tour.look('After the exposure');
    });
  });

async function openScreen(tour, page) {
  const opened = page.context().waitForEvent('page');
  await tour.press('Open the participant screen');
  return opened;
}

/** As far as the step after consent. */
async function begin(app, page, tour, code, protocol) {
  await page.getByLabel(tour.t('Participant code')).fill(code);
  await tour.choose('Protocol to run', protocol);
  await tour.choose('Source', 'Replay a file');
  await tour.choose('Speed', '5×');
  await tour.press('Choose a file');
  const path = join(app.folder, 'S02.edf');
  writeFileSync(path, daspsFile('/S02.edf'));
  await tour.typePath(path);
  await tour.look('Connected');
  await tour.press('Start session');
  await tour.see('Consent');
  await tour.look('Consent');
  await page.keyboard.type('y\n');
}
