import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { IntlMessageFormat } from 'intl-messageformat';
import { expect, it } from 'vitest';
import { findTexts } from '../../scripts/lib/find-texts.js';
import { ROOT } from '../support/data.js';

const groups = findTexts();
const files = [
  ...Object.keys(groups).map((name) => ['fr', name]),
  ...['participant', 'study', 'summary'].map((name) => ['ar', name]),
];

function namesIn(parts) {
  return parts.flatMap(({ type, value, options = {}, children = [] }) => [
    ...(type > 0 && value ? [value] : []),
    ...namesIn([...children, ...Object.values(options).flatMap((option) => option.value)]),
  ]);
}

/** The core's patterns have numbered slots, and the window's texts are ICU messages. */
function slotsOf(text) {
  const isIcu = !/\{\d+\}/.test(text);
  const names = isIcu ? namesIn(new IntlMessageFormat(text, 'en').getAst()) : text.match(/\{\d+\}/g);
  return [...new Set(names)].sort().join();
}

it.each(files)('%s/%s.json is whole (`npm run translations`), and keeps every slot', (language, name) => {
  const path = join(ROOT, 'resources', 'translations', language, `${name}.json`);
  const catalogue = JSON.parse(readFileSync(path, 'utf8'));
  expect(Object.keys(catalogue).sort()).toEqual(groups[name].toSorted());
  expect(
    Object.entries(catalogue).filter(([english, text]) => text === '' || slotsOf(english) !== slotsOf(text)),
  ).toEqual([]);
});
