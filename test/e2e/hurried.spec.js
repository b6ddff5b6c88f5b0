// Double presses, reloads and keys with the focus elsewhere.
import { connectApi } from '../support/api-client.js';
import { expect, test } from './fixtures.js';
import {
  beginRecording,
  connectSimulator,
  giveConsent,
  HAMA_BEFORE,
  pressAgain,
  rate,
  startSession,
} from './visit.js';

const button = (page, name) => page.getByRole('button', { name, exact: true });
const answersTo = (session, form) => session.responses.filter((one) => one.form === form);

async function begin(app, page, protocol, speed = '25×') {
  await connectSimulator(app, speed);
  await app.choose('Protocol to run', protocol);
  await page.getByLabel('Participant code').fill('P01');
  await app.press('Start session');
  await app.see('Consent');
  await page.keyboard.type('y\n');
}

/** A slow double click: the next step has been drawn when its second half comes. */
async function doubleClick(page, target, isDrawn) {
  await target.click();
  await isDrawn();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
}

test('one press is one step, and a reload goes on where the typing was', async ({ app, page }) => {
  await app.open();
  await connectSimulator(app, '25×');
  await startSession(app, page, 'P01');
  await giveConsent(app, page);
  await page.keyboard.type(HAMA_BEFORE.join(''));
  await doubleClick(page, button(page, 'Continue'), () => app.see('Get ready'));
  await app.go('Settings');
  await app.go('Record');
  await app.see('Get ready');
  await page.keyboard.press('Enter');
  for (let trial = 1; trial <= 6; trial++) await rate(app, page, trial);
  await page.keyboard.press('Enter');
  await app.see('HAM-A after');

  await page.keyboard.type('444');
  await expect(page.getByRole('radio', { name: '4, Very severe', checked: true })).toHaveCount(3);
  await page.reload();
  await app.see('HAM-A after');
  await page.keyboard.type('00\n');
  await app.see('Most distressing');
  await page.getByRole('main').getByRole('checkbox').first().click();
  await page.keyboard.press('Space');
  await button(page, 'Resume').click();
  await doubleClick(page, button(page, 'Continue'), () => app.see('Debriefing'));
  await page.keyboard.type('Settled');
  await page.reload();
  await expect(page.getByLabel('Note')).toBeFocused();
  await page.keyboard.type(' at last.');
  await page.keyboard.press('Control+Enter');
  await app.see('Session complete');

  const session = await app.cli('show', '1');
  const rated = answersTo(session, 'hamaAfter').filter(({ carried }) => !carried);
  expect(rated.map(({ value }) => value)).toEqual([4, 4, 4, 0, 0]);
  expect(answersTo(session, 'mostDistressing')).toMatchObject([{ item: '1', value: 1 }]);
  expect(answersTo(session, 'debriefing')).toMatchObject([{ value: 'Settled at last.' }]);
});

test('Esc on a rating holds the participant’s window too', async ({ app, page }) => {
  await app.open();
  await connectSimulator(app, '25×');
  const screen = await app.openParticipantScreen();
  await startSession(app, page, 'P01');
  await beginRecording(app, page);
  await app.see('Rating of situation 1');
  await page.keyboard.type('19');
  await page.keyboard.press('Escape');
  await expect(screen.getByRole('radiogroup')).toHaveCount(0);
  await screen.keyboard.press('Enter');
  await app.press('Go back');
  await page.keyboard.press('Enter');
  await app.press('Stop');
  await app.press('Stop the session');
  await app.see('Session stopped');
  expect((await app.cli('show', '1')).phases.map(({ trial }) => trial)).toEqual([1, 1]);
});

test('a double click on a list that scrolls gives one answer', async ({ app, page }) => {
  await app.open();
  await app.go('Record');
  const screen = await app.openParticipantScreen();
  await screen.setViewportSize({ width: 1024, height: 720 });
  await begin(app, page, 'Rest and trait anxiety');
  await app.see('Demographics');
  await pressAgain(page, 'Enter');
  const checked = screen.getByRole('radio', { checked: true });
  for (let item = 21; item <= 30; item++) {
    const answer = screen
      .getByRole('radiogroup', { name: `Item ${item}` })
      .getByRole('radio')
      .nth(1);
    await doubleClick(screen, answer, () => expect(answer).toBeChecked());
    await expect(checked).toHaveCount(item - 20);
  }
});

test('a disclosure that is owed outlasts a kill, can be recorded, and is not shown to the next person', async ({
  app,
  page,
}) => {
  await app.open();
  await begin(app, page, 'Arithmetic stress');
  const api = await connectApi(page.url().split('#')[0]);
  await expect
    .poll(
      async () => {
        const { state } = (await api.call('recording.status')).visit;
        if (!state.wasMisled)
          await api.call('recording.command', { type: state.status === 'paused' ? 'resume' : 'skip' });
        return state.wasMisled;
      },
      { intervals: [20] },
    )
    .toBe(true);
  await api.call('recording.command', { type: 'pause' });
  api.terminate();
  await app.go('Study');
  await expect(page.getByRole('main')).not.toContainText('Not on file');
  await app.kill();
  await app.open();
  await expect(page.getByText('not been told that the comparison was fictitious')).toBeVisible();
  await app.press('Close it');
  await page.getByRole('dialog').getByRole('button').last().click();
  await app.press('Tell them');
  await app.press('I have told them');
  await expect(page.getByText('not been told')).toBeHidden();
  expect(answersTo(await app.cli('show', '1'), 'disclosure')).toMatchObject([{ value: 1 }]);
});

test('New visit for somebody else clears the participant’s window, and a search for nobody offers nobody', async ({
  app,
  page,
}) => {
  await app.addCohort();
  await app.open();
  await app.go('Record');
  const screen = await app.openParticipantScreen();
  await begin(app, page, 'Rest and trait anxiety');
  await app.press('Stop');
  await app.press('Stop the session');
  await expect(screen.getByRole('heading')).toHaveText('Thank you');
  await app.go('Study');
  await page.getByRole('searchbox').fill('Absent');
  await app.see('Nobody found');
  await expect(button(page, 'New visit')).toBeHidden();
  await page.getByRole('searchbox').fill('SIM-02');
  await page.getByRole('main').getByText('New visit').click();
  await expect(screen.getByRole('heading')).toHaveText('Welcome');
});

test('in Review a double click deletes one annotation, a note outlasts a reload, and the arrows stay with the traces', async ({
  app,
  page,
}) => {
  await app.addCohort();
  await app.open();
  const api = await connectApi(page.url().split('#')[0]);
  const edits = [100, 200].map((startSample) => ({
    kind: 'annotation',
    before: null,
    after: { startSample, sampleCount: 50, text: 'Blink', kind: 'manual' },
  }));
  await api.call('review.edit', { id: 1, edits });
  api.terminate();
  await app.go('Review');
  await page.getByRole('cell', { name: 'SIM-01', exact: true }).click();
  await app.press('Annotations');
  const blinks = page
    .getByRole('region', { name: 'Annotations' })
    .getByRole('listitem')
    .filter({ hasText: 'Blink' });
  await blinks.first().hover();
  await doubleClick(page, blinks.first().getByRole('button').last(), () => expect(blinks).toHaveCount(1));

  await app.press('Summary');
  await page.getByLabel('Reviewer’s note').pressSequentially('Restless');
  await page.reload();
  await expect.poll(async () => (await app.cli('show', '1')).note).toBe('Restless');
  await app.press('Signal');
  await expect(async () => {
    await page.keyboard.press('Control+z');
    await expect(page.getByText(/^Undone: .*note/i)).toBeVisible({ timeout: 5000 });
  }).toPass();

  await page.getByLabel('State').focus();
  await app.choose('State', 'Excluded');
  await page.getByLabel('Reason').fill('Noise');
  await app.press('Exclude');
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('ArrowRight');
  await expect(page.getByText(/^0:00 \//)).toBeHidden();
  const { reviewState, annotations } = await app.cli('show', '1');
  expect([reviewState, annotations.filter(({ text }) => text === 'Blink').length]).toEqual(['excluded', 1]);
});
