import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/data.js';

const NAME =
  /\b(?:hama|stai)(?![a-z])|(?:Hama|Stai|Sam)(?![a-z])|\bsam(?![a-z])|HAM-?A|STAI|SAM(?![A-Z])|[vV]alence|[aA]rousal|GAD|\bgad-?7/;
const MAY_NAME = /dasps|migrations|Manikin|released-keys/;

test('no source names a questionnaire', () => {
  const paths = ['src-shared', 'src-main', 'src-renderer'].flatMap((root) =>
    readdirSync(join(ROOT, root), { recursive: true })
      .map((name) => join(root, name))
      .filter((path) => /\.(tsx?|css)$/.test(path)),
  );
  const naming = paths.filter((path) => NAME.test(readFileSync(join(ROOT, path), 'utf8')));
  expect(naming).toContain(join('src-shared', 'study', 'released-keys.ts'));
  expect(naming.filter((path) => !MAY_NAME.test(path))).toEqual([]);
});
