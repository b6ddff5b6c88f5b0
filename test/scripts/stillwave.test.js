import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { installedCopy } from '../support/installed-copy.js';
import { launch } from '../support/launcher.js';

/** Makes the launcher, but not its children, see an older Node. */
function onNode(node, napi) {
  const source = `Object.defineProperty(process, 'versions', { value: { ...process.versions, node: '${node}', napi: '${napi}' } })`;
  return { nodeFlags: ['--import', `data:text/javascript,${encodeURIComponent(source)}`] };
}
const NODE_20 = onNode('20.20.2', 9);

function withBundledNode(script = `#!/bin/sh\necho bundled >&2\nexec '${process.execPath}' "$@"`) {
  return installedCopy({ 'node_modules/node/package.json': '{}', 'node_modules/node/bin/node': script });
}

describe.skipIf(process.platform === 'win32')('with the bundled Node', () => {
  test('an old Node hands over its arguments, and passes on the output and the exit status', async () => {
    const folder = withBundledNode();
    expect(await launch(folder, ['sessions', '--json'], NODE_20).ended).toEqual({
      status: 0,
      lines: ['[]'],
      stderr: 'bundled\n',
    });
    expect((await launch(folder, ['show'], NODE_20).ended).status).toBe(2);
  });

  test('a new Node runs the command itself', async () => {
    expect(await launch(withBundledNode(), ['sessions', '--json'], onNode('24.0.0', 10)).ended).toEqual({
      status: 0,
      lines: ['[]'],
      stderr: '',
    });
  });

  test.each([
    ['SIGTERM', 0],
    ['SIGKILL', null],
  ])('%s to the launcher ends the command too', async (signal, status) => {
    const { child, firstLine, ended } = launch(withBundledNode(), ['serve'], NODE_20);
    await firstLine;
    child.kill(signal);
    expect((await ended).status).toBe(status);
  });

  test('one that cannot run is reported in one line', async () => {
    expect(await launch(withBundledNode('#!/no/such/loader'), ['sessions'], NODE_20).ended).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^stillwave: .*use Node 24\.\n$/),
    });
  });
});

test('without it, a Node that would crash SQLite is refused', async () => {
  const folder = installedCopy({ 'node_modules/node/package.json': '{}' });
  expect(await launch(folder, ['sessions'], NODE_20).ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('use Node 24'),
  });
  expect(existsSync(join(folder, 'workspace'))).toBe(false);
});
