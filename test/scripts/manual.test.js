import { withLists } from '../../scripts/lib/manual-lists.js';
import { anchorOf, sectionsOf, targetOf } from '../../src-shared/manual.ts';
import { existsSync, globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { dataPath, hasData } from '../support/data.js';
import { temporaryFolder } from '../support/folders.js';
import { isSlowRun } from '../support/slow.js';

const ROOT = join(import.meta.dirname, '../..');
const PAGES = globSync(['README.md', 'docs/**/*.md'], { cwd: ROOT }).map((page) =>
  page.replaceAll('\\', '/'),
);
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

test('every link and picture of the manual, and every page that F1 opens, is there', () => {
  const anchorsOf = (page) => sectionsOf(textOf(page)).map(({ title }) => anchorOf(title));
  const inSource = globSync('src-renderer/**/*.tsx', { cwd: ROOT }).flatMap((file) =>
    [...textOf(file).matchAll(/(?:useHelpPage\(|help: )'([^']+)'/g)].map(([, link]) =>
      targetOf('docs/README.md', link),
    ),
  );
  expect(inSource.length).toBeGreaterThan(20);
  const links = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => ({
      page,
      ...targetOf(page, link),
    })),
  ).concat(inSource);
  expect(links.length).toBeGreaterThan(100);
  expect(
    links.filter(
      ({ path, anchor }) => !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor)),
    ),
  ).toEqual([]);
});

test('the lists of commands, features and terms are those of the code; `npm run manual` renews them', () => {
  const listing = PAGES.filter((page) => textOf(page).includes('<!-- end -->'));
  expect(listing).toHaveLength(5);
  for (const page of listing) expect(textOf(page), page).toBe(withLists(textOf(page)));
});

test('the first page of the manual leads to every other', () => {
  const first = textOf('docs/README.md');
  expect(
    PAGES.filter((page) => !page.endsWith('README.md') && !first.includes(`(${page.slice('docs/'.length)})`)),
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
