import { expect, test } from 'vitest';
import manifest from '../../../package.json' with { type: 'json' };
import { cliJson, runCli } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';

const workspace = temporaryFolder();
const RECORD = 'record --device simulator --participant P01';

test.each([
  ['sessions --unknown', /unknown option/],
  ['show one', /whole number/],
  ['labels --labels mood', /sam-graded/],
  ['serve --port 70000', /0 to 65535/],
  ['evaluate --recipe wavelet-knn --labels sam --levels 3', /2, 4/],
  ['predict --model 1', /either a file or --session/],
  [RECORD, /either --seconds, or --protocol/],
  [`${RECORD} --seconds 1 --protocol six-situations`, /either --seconds, or --protocol/],
])('`%s` is wrong usage', async (line, message) => {
  expect(await runCli(workspace, line.split(' '))).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ['show 5', /no session 5/],
  ['import missing.zip', /missing\.zip: there is no such file/],
  ['inspect missing.edf', /missing\.edf: there is no such file/],
  ['evaluate --recipe magic --labels sam', /no recipe "magic"/],
  ['train --recipe wavelet-knn --labels sam', /No session has "sam" labels/],
  ['predict --model 1 --session 1', /no model "1"/],
  ['record --device helmet --participant P01 --seconds 1', /no device "helmet"/],
])('`%s` is refused in one line', async (line, message) => {
  const { status, stdout, stderr } = await runCli(workspace, [...line.split(' '), '--json']);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr.trimEnd().split('\n')).toEqual([expect.stringMatching(message)]);
});

test('help and the version are results', async () => {
  expect(await runCli(workspace, ['--version'])).toEqual({
    status: 0,
    stdout: `${manifest.version}\n`,
    stderr: '',
  });
  expect(await runCli(workspace, ['--help'])).toEqual({
    status: 0,
    stdout: expect.stringContaining('not a medical'),
    stderr: '',
  });
});

test.each([
  ['devices', ['simulator', 'replay']],
  ['protocols', ['six-situations', 'free']],
  ['recipes', ['wavelet-knn', 'wavelet-svm']],
])('`%s` lists ids', async (command, ids) => {
  expect((await cliJson(workspace, command)).map(({ id }) => id)).toEqual(expect.arrayContaining(ids));
});

test('several commands can make the same new workspace at once', async () => {
  const folder = temporaryFolder();
  expect(await Promise.all([1, 2, 3].map(() => cliJson(folder, 'sessions')))).toEqual([[], [], []]);
});
