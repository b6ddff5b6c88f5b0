// `npm run translations`: brings the translation files into line with the source. A new text gets an empty
// translation to fill in, and one that is no longer used goes.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LANGUAGES, PARTICIPANT_LANGUAGES } from '../src-shared/messages/languages.ts';
import { ROOT } from './lib/checkout.js';
import { findTexts } from './lib/find-texts.js';

const groups = findTexts();
for (const language of PARTICIPANT_LANGUAGES.filter((one) => one !== 'en')) {
  const folder = join(ROOT, 'resources', 'translations', language);
  const paths = readdirSync(folder).map((name) => join(folder, name));
  const known = new Map(
    paths.flatMap((path) =>
      Object.entries(JSON.parse(readFileSync(path, 'utf8'))).filter(([, text]) => text),
    ),
  );
  paths.forEach((path) => rmSync(path));
  for (const name of LANGUAGES.includes(language)
    ? Object.keys(groups)
    : ['participant', 'study', 'summary']) {
    const entries = groups[name].map((text) => [text, known.get(text) ?? '']);
    writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`);
    const missingCount = entries.filter(([, text]) => text === '').length;
    if (missingCount > 0) console.log(`${language}/${name}.json: ${missingCount} to translate`);
  }
}
