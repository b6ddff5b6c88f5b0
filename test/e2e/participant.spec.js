import { startMuse } from '../emulators/muse.js';
import { connectApi } from '../support/api-client.js';
import { expect, test } from './fixtures.js';
import { connectHeadset, connectSimulator, pressAgain } from './visit.js';

async function begin(app, page, protocol, firstStep) {
  await page.getByLabel('Participant code').fill('P01');
  await app.choose('Protocol to run', protocol);
  await app.press('Start session');
  await app.see('Consent');
  await page.keyboard.type('y\n');
  await app.see(firstStep);
}

async function reopen(app, screen) {
  await screen.close();
  return app.openParticipantScreen();
}

/** Worked out here, not by the product. */
function valueOf(sum) {
  return new Function(`return ${sum.replaceAll('−', '-').replaceAll('×', '*').replaceAll('÷', '/')}`)();
}

test('resting-trait runs to its end in Arabic on a Muse, with the screen closed midway', async ({
  app,
  page,
}) => {
  await connectHeadset(app, page, await app.openWith(await startMuse({ speed: 30 })));
  let screen = await app.openParticipantScreen();
  await expect(screen.getByRole('heading')).toHaveText('Welcome');
  const known = await screen.evaluate(() => [
    window.opener,
    document.referrer,
    document.cookie,
    history.length,
  ]);
  expect(known).toEqual([null, '', '', 1]);
  expect(new URL(screen.url()).origin).not.toBe(new URL(page.url()).origin);
  await app.choose('Participant’s language', 'العربية');
  await expect(screen.getByRole('heading')).toHaveText('مرحبًا');
  await expect(screen.locator('html')).toHaveAttribute('dir', 'rtl');

  await begin(app, page, 'Rest and trait anxiety', 'Demographics');
  await page.keyboard.type('34\n');
  const answers = [...'12344321112233441234'].map(Number);
  await expect(screen.getByRole('radiogroup', { name: 'البند 21' })).toBeFocused();
  await screen.keyboard.type(`${answers.slice(0, 17).join('')}\n`);
  await expect(screen.getByRole('status')).toHaveText('الإجابات: 17 من 20يُرجى الإجابة عن جميع الأسئلة.');
  await expect(page.getByRole('radiogroup', { name: 'Item 38' })).toHaveAttribute('aria-current', 'true');

  screen = await reopen(app, screen);
  await expect(screen.getByRole('radio', { checked: true })).toHaveCount(17);
  await expect(screen.getByRole('radiogroup', { name: 'البند 38' })).toBeFocused();
  await screen.locator('body').dispatchEvent('keydown', { key: '٢' });
  await expect(screen.getByRole('radiogroup', { name: 'البند 39' })).toBeFocused();
  await screen.locator('body').dispatchEvent('keydown', { key: '"', code: 'Digit3' });
  await screen.getByRole('radiogroup', { name: 'البند 40' }).getByRole('radio', { name: '4' }).click();
  await screen.getByRole('button', { name: 'تم' }).click();
  await expect(screen.getByText('أبقِ عينيك مفتوحتين')).toBeVisible();
  await app.see('Get ready');
  const cross = expect(screen.getByRole('img')).toBeVisible();
  await page.keyboard.press('Enter');
  await cross;
  await expect(screen.getByRole('heading')).toHaveText('شكرًا لك');

  const session = await app.cli('show', '1');
  expect(session).toMatchObject({ status: 'complete', dataKind: 'measured', gaps: [] });
  expect(session.phases).toMatchObject([{ name: 'rest', durationSec: 120, complete: true }]);
  const stored = session.responses.filter(({ form }) => form === 'staiTrait');
  expect(Object.fromEntries(stored.map(({ item, value }) => [item, value]))).toEqual(
    Object.fromEntries(answers.map((value, index) => [21 + index, value])),
  );
});

/**
 * A participant within the page, since from outside a key could meet a later problem than the one that was read.
 * They are slow in practice, so that the limits can be met, wrong every third time, and miss every fourth timed one.
 */
function playParticipant(screen, delayMs) {
  return screen.evaluate((delayMs) => {
    window.played = [];
    window.feedback = new Set();
    const solve = (sum) =>
      sum
        .replaceAll('− ', '+ -')
        .split(' + ')
        .map((term) =>
          term
            .split(' ')
            .reduce(
              (value, part, at, parts) =>
                at % 2 ? value : parts[at - 1] === '÷' ? value / part : value * part,
              1,
            ),
        )
        .reduce((total, term) => total + term);
    let last;
    new MutationObserver(() => {
      const status = document.querySelector('[role=status]');
      if (status) window.feedback.add(status.textContent);
      const sum = document.querySelector('[role=math][aria-disabled=false]')?.textContent.replace(' = ?', '');
      const isHandled = sum === last;
      last = sum;
      if (!sum || isHandled) return;
      const isTimed = document.querySelector('[role=meter]') !== null;
      const count = window.played.length + 1;
      const given = isTimed && count % 4 === 0 ? null : (solve(sum) + Number(count % 3 === 0)) % 10;
      window.played.push({ sum, given, isTimed });
      const press = () =>
        window.played.length === count &&
        document.body.dispatchEvent(new KeyboardEvent('keydown', { key: String(given), bubbles: true }));
      if (given !== null) setTimeout(press, delayMs);
    }).observe(document.body, { subtree: true, childList: true, characterData: true, attributes: true });
  }, delayMs);
}

function storedProblems({ annotations }) {
  const marker =
    /^(\w+) level (\d): (.+) = (\d), (\w+)(?:, answered (\d) in ([\d.]+) s)?(?:, limit ([\d.]+) s)?$/;
  return annotations
    .filter(({ kind }) => kind === 'problem')
    .map(({ text, onsetSec, durationSec }) => {
      const [, mode, level, sum, answer, outcome, ...figures] = marker.exec(text);
      const [given, responseSec, limitSec] = figures.map((figure) => figure && Number(figure));
      return {
        mode,
        level,
        sum,
        answer: Number(answer),
        outcome,
        given,
        responseSec,
        limitSec,
        onsetSec,
        durationSec,
      };
    });
}

test('arithmetic-stress runs to its end on a Muse, with the screen closed midway', async ({ app, page }) => {
  await connectHeadset(app, page, await app.openWith(await startMuse({ speed: 15 })));
  const api = await connectApi(page.url().split('#')[0]);
  await api.call('settings.update', { arithmetic: { order: 'control-first', blockSec: 50, levels: [1, 4] } });
  api.terminate();
  let screen = await app.openParticipantScreen();
  await begin(app, page, 'Arithmetic stress', 'Explain the task');
  await expect(screen.getByText('You will solve arithmetic problems.')).toBeVisible();
  await playParticipant(screen, 400);
  await pressAgain(page, 'Enter');
  await app.see('Get ready');
  const played = await screen.evaluate(() => window.played);

  screen = await reopen(app, screen);
  await expect(screen.getByText('The test begins now.')).toBeVisible();
  await playParticipant(screen, 100);
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: /^Block [34] of 4$/ }).waitFor({ timeout: 90_000 });
  expect(await page.getByRole('main').innerText()).not.toMatch(/\b(stress|control|level)/i);
  await expect(screen.getByRole('heading')).toHaveText('The comparison was not real', { timeout: 90_000 });
  await app.see('Disclosure');
  await page.keyboard.type('y\n');
  await app.press('Finish the visit');
  await expect(screen.getByRole('heading')).toHaveText('Thank you');
  played.push(...(await screen.evaluate(() => window.played)));
  expect(await screen.evaluate(() => [...window.feedback].sort())).toEqual([
    'Correct',
    'Incorrect',
    'Time is up',
  ]);

  const session = await app.cli('show', '1');
  expect(session).toMatchObject({ status: 'complete', gaps: [] });
  expect(
    session.phases.map(({ name, durationSec, complete }) => complete && `${name} ${durationSec}`),
  ).toEqual([
    'practice 120',
    'rest 60',
    ...['control-1', 'control-4', 'stress-1', 'stress-4'].map((name) => `${name} 50`),
  ]);
  const problems = storedProblems(session);
  expect(new Set(problems.map(({ mode, outcome }) => `${mode} ${outcome}`))).toEqual(
    new Set([
      ...problems.filter(({ outcome }) => outcome === 'cut').map(({ mode }) => `${mode} cut`),
      'stress timeout',
      ...['practice', 'control', 'stress'].flatMap((mode) => [`${mode} right`, `${mode} wrong`]),
    ]),
  );
  problems.forEach(
    ({ mode, sum, answer, outcome, given, responseSec, limitSec, onsetSec, durationSec }, index) => {
      expect(answer).toBe(valueOf(sum));
      expect(limitSec !== undefined).toBe(mode === 'stress');
      if (outcome === 'timeout') expect(durationSec).toBeCloseTo(limitSec, 2);
      if (given === undefined) return;
      expect(played).toContainEqual({ sum, given, isTimed: mode === 'stress' });
      expect(outcome).toBe(given === answer ? 'right' : 'wrong');
      expect(responseSec).toBeGreaterThan(0);
      expect(responseSec).toBeCloseTo(durationSec, 2);
      const following = problems[index + 1];
      if (following && !session.phases.some((phase) => phase.onsetSec === following.onsetSec))
        expect(following.onsetSec).toBe(onsetSec + durationSec + 1);
    },
  );
  const practised = problems.filter((one) => one.mode === 'practice' && one.level === '1' && one.responseSec);
  const meanSec = practised.reduce((total, { durationSec }) => total + durationSec, 0) / practised.length;
  expect(problems.find(({ mode }) => mode === 'stress').limitSec).toBeCloseTo(0.9 * meanSec, 2);
});

test(
  'a problem is answered in either window, outlasts the screen, and reads left to right',
  { tag: '@slow' },
  async ({ app, page }) => {
    await app.open();
    await connectSimulator(app, 'Real time');
    await begin(app, page, 'Arithmetic stress', 'Explain the task');
    await pressAgain(page, 'Enter');
    const openSum = async (window) =>
      (await window.locator('[role=math][aria-disabled=false]').textContent()).slice(0, -4);
    const first = await openSum(page);
    await page.keyboard.press(String(valueOf(first)));
    await expect(page.getByRole('math')).toContainText('×');
    const second = await openSum(page);

    let screen = await app.openParticipantScreen();
    await app.choose('Participant’s language', 'العربية');
    screen = await reopen(app, screen);
    await expect(screen.getByText('إشارة محاكاة')).toBeVisible();
    expect(await openSum(screen)).toBe(second);
    await expect(screen.getByRole('math')).toHaveCSS('direction', 'ltr');
    await screen.getByRole('button', { name: String(valueOf(second)) }).click();
    await expect(page.getByRole('math')).not.toHaveText(`${second} = ?`);
    await page.keyboard.press('Space');
    await expect(screen.getByRole('heading')).toHaveText('استراحة قصيرة');
    await expect(page.getByText('Paused.')).toBeVisible();
    expect(storedProblems(await app.cli('show', '1')).slice(0, 2)).toMatchObject([
      { sum: first, outcome: 'right' },
      { sum: second, outcome: 'right' },
    ]);
  },
);
