import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { logError } from '../../src-main/log.ts';
import { parseJson } from '../../src-shared/json-text.ts';
import { testCore, testDatabase } from '../support/core.js';
import { ROOT } from '../support/data.js';
import { workspaceWith } from '../support/workspace-files.js';

function listen() {
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map((call) => format(...call)).join('\n');
}

test('an unexpected error is logged by its kind and place, without the note that it quotes', async () => {
  const logged = listen();
  const core = testCore(workspaceWith({}));
  testDatabase(core.folder).exec(`UPDATE sessions SET review_json = '{"note": harbour}'`);
  await expect(core.call('sessions.list')).rejects.toThrow(/harbour/);
  expect(logged()).toMatch(/^Unexpected SyntaxError\n.*records\.ts/s);
  expect(logged()).not.toContain('harbour');
});

test.each([
  ['a property', Object.assign(new Error('No'), { request: { clientSecret: 'harbour' } })],
  ['a cause', new Error('No', { cause: new Error('harbour') })],
  ['a line that looks like a frame', new Error('No\n    at harbour:1:2')],
  ['a thrown value', { note: 'harbour' }],
])('%s is not logged', (_name, error) => {
  const logged = listen();
  logError(error);
  expect(logged()).toMatch(/^Unexpected/);
  expect(logged()).not.toContain('harbour');
});

test('a faulty answers file is not quoted', () => {
  expect(() => parseJson('{"sam": [9, 9], "debriefing": harbour}')).toThrow(/\(Unexpected token 'h'\)/);
});

test('outside the command line, only the logger writes to the console', () => {
  const writers = ['src-main', 'src-shared']
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)),
    )
    .filter((path) => path.endsWith('.ts') && !path.startsWith(join('src-main', 'cli')))
    .filter((path) => /\bconsole\.\w|process\.std(err|out)/.test(readFileSync(join(ROOT, path), 'utf8')));
  expect(writers).toEqual([join('src-main', 'log.ts')]);
});
