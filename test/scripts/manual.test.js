import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { dataPath, hasData } from '../support/data.js';
import { temporaryFolder } from '../support/folders.js';
import { isSlowRun } from '../support/slow.js';

const ROOT = join(import.meta.dirname, '../..');
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

test('every link and picture of the manual leads somewhere', () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const links = globSync(['README.md', 'docs/**/*.md'], { cwd: ROOT }).flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(100);
  expect(
    links.filter(
      ({ target, anchor }) =>
        !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
    ),
  ).toEqual([]);
});

test.runIf(isSlowRun && hasData).each(['first-visit', 'course', 'study', 'model'])(
  'the commands of the guide %s work as they are written',
  async (guide) => {
    const folder = temporaryFolder();
    const lines = textOf(`docs/guides/${guide}.md`).match(/(?<=^stillwave ).*/gm);
    for (const line of lines) {
      const args = line.match(/"[^"]*"|\S+/g).map((word, at, all) => {
        if (word.endsWith('.zip')) return dataPath(word);
        return ['--out', '--summary', '--handout'].includes(all[at - 1])
          ? join(folder, word)
          : word.replaceAll('"', '');
      });
      const { status, stderr } = await runCli(join(folder, 'workspace'), args);
      expect(status, `${line}: ${stderr}`).toBe(0);
    }
  },
);
