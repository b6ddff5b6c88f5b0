import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './folders.js';

/** HAM-A totals of 14 and 28, and ratings that reach every label. */
export const ANSWERS = {
  hamaBefore: Array(14).fill(1),
  sam: [
    { valence: 1, arousal: 9 },
    { valence: 3, arousal: 6 },
    { valence: 5, arousal: 5 },
    { valence: 8, arousal: 2 },
    { valence: 3, arousal: 8 },
    { valence: 2, arousal: 7 },
  ],
  hamaAfter: Array(14).fill(2),
  mostDistressing: [1],
  debriefing: 'Settled, très calme.',
};

export function answersFile(content = JSON.stringify(ANSWERS)) {
  const path = join(temporaryFolder(), 'answers.json');
  writeFileSync(path, content);
  return path;
}
