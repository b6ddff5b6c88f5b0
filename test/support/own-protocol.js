import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './folders.js';

export const OWN = {
  id: 'worry',
  title: 'Inquiétude',
  description: '',
  situations: [],
  questionnaires: [
    {
      id: 'worry-scale',
      title: 'Worry scale',
      respondent: 'participant',
      min: 1,
      max: 4,
      items: [
        { id: 'tense', title: 'متوتر' },
        { id: 'calm', title: 'Calm', reversed: true },
      ],
      scoring: 'sum',
    },
  ],
  steps: [
    { kind: 'timed', title: 'Rest', name: 'rest', durationSec: 2, instruction: '' },
    { kind: 'questionnaire', title: 'Worry', form: 'worry', questionnaire: 'worry-scale' },
  ],
};

export const fileJson = (protocol = OWN) => ({ format: 'stillwave-protocol', formatVersion: 1, protocol });

/** As Notepad saves "Unicode": UTF-16 with a byte-order mark and CRLF. */
export function windowsFile(json) {
  const path = join(temporaryFolder(), 'shared.json');
  writeFileSync(path, `\ufeff${JSON.stringify(json, null, 2).replaceAll('\n', '\r\n')}`, 'utf16le');
  return path;
}
