// `npm run manual`: writes the manual's lists of commands, features, settings and terms again, from the code.
import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import buildNative from './lib/build-native.js';
import { ROOT } from './lib/checkout.js';

await buildNative();
const { withLists } = await import('./lib/manual-lists.js');
for (const page of globSync('docs/**/*.md', { cwd: ROOT })) {
  const path = join(ROOT, page);
  writeFileSync(path, withLists(readFileSync(path, 'utf8')));
}
