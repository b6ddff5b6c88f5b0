import { join } from 'node:path';
import { writeEdf } from '../../scripts/bench/large-files.js';
import { expect, test } from './fixtures.js';

test('spans and channels are marked on the traces, by pointer and by keys', async ({ app, page }) => {
  const file = join(app.folder, 'minute.edf');
  writeEdf(file, { durationSec: 60 });
  const { sessions } = await app.cli('import', file);
  await app.open();
  await page.evaluate((id) => (location.hash = `/review?item=${id}`), sessions[0]);
  await page.locator('.trace-layer').waitFor();
  const box = await page.locator('.trace-layer').boundingBox();
  const at = (sec, down = 0.5) => [box.x + (box.width * sec) / 10, box.y + box.height * down];
  const drag = async (from, to) => {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 2 });
    await page.mouse.up();
  };
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  await app.press('Annotations');
  // Drawn, labelled, moved, lengthened and relabelled.
  await drag(at(3), at(2));
  await press('2');
  await drag(at(2.5), at(3.5));
  await drag(at(4), at(4.5));
  await press('5');
  // On the first two channels; then deleted, which is undone.
  await page.keyboard.down('Shift');
  await drag(at(7, 0.005), at(8, 0.05));
  await page.keyboard.up('Shift');
  await press('3', 'Escape');
  await expect(page.getByRole('region', { name: 'Annotations' })).toContainText('Muscle');
  await page.mouse.click(...at(7.5, 0.005));
  await press('Delete', 'Control+z');
  await page.mouse.move(...at(5, 0.005));
  await expect(page.locator('.readout')).toHaveText(/^0:0[45]\.\d{3}\s+Fp1\s+−?\d+\.\d µV$/);
  // By keys alone, on the next page.
  await press('PageDown', 'Enter', 'Control+ArrowRight', 'Control+Shift+ArrowRight', '1');

  const channel = page.getByRole('button', { name: 'F7', exact: true });
  await channel.click();
  await expect(channel).toHaveAttribute('aria-pressed', 'true');
  await press('Control+z');
  await expect(channel).toHaveAttribute('aria-pressed', 'false');
  await press('Control+Shift+z', 'm', 'm');
  await expect(page.getByRole('button', { name: 'F7–T7' })).toHaveAttribute('aria-pressed', 'true');

  const near = (sec) => expect.closeTo(sec, 1);
  expect((await app.cli('show', String(sessions[0]))).annotations).toMatchObject([
    { onsetSec: near(3), durationSec: near(1.5), text: 'Calm' },
    { onsetSec: near(7), durationSec: near(1), text: 'Muscle', channels: ['Fp1', 'Fp2'] },
    { onsetSec: 15.2, durationSec: 1.2, text: 'Artefact' },
  ]);

  // AF3 is a sine of 30 µV at 10 Hz plus a sawtooth. SciPy's `welch` gives the two 456.4 µV² of alpha.
  await press('m', 'Escape', 'Enter');
  await page.getByRole('button', { name: 'AF3', exact: true }).click({ modifiers: ['Shift'] });
  await app.press('Measure the selection');
  await expect(page.getByRole('list', { name: 'Band power' })).toContainText('Alpha456');

  await press('?');
  await app.see('Keys in Review');
});
