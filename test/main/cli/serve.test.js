import { expect, onTestFinished, test } from 'vitest';
import { runCli, serve } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';

test('`serve` prints its address first, and refuses a port that is taken', async () => {
  const workspace = temporaryFolder();
  const { url, stop } = await serve(workspace);
  onTestFinished(() => stop());
  expect((await fetch(url)).headers.get('content-type')).toMatch(/^text\/html/);
  expect(await runCli(workspace, ['serve', '--port', new URL(url).port])).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('Choose another port'),
  });
});
