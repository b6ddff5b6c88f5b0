import { say, type Words } from '../messages/message.ts';
import type { FilePurpose } from './contract.ts';
import { BACKUP_EXTENSION } from './safety.ts';

const RECORDINGS = [
  'edf',
  'bdf',
  'xdf',
  'xdfz',
  'vhdr',
  'ahdr',
  'set',
  'fif',
  'mat',
  'csv',
  'tsv',
  'txt',
  'xlsx',
  'gz',
];

/** What each file chooser asks for. Without extensions, it asks for a folder. */
export const FILE_PURPOSES: Record<FilePurpose, { title: Words; extensions: string[] }> = {
  'export-folder': { title: say`Choose where to save the export`, extensions: [] },
  'report-folder': { title: say`Choose where to save the report`, extensions: [] },
  'backup-folder': { title: say`Choose where to save the backup`, extensions: [] },
  'backup-file': { title: say`Choose a backup`, extensions: [BACKUP_EXTENSION, 'sqlite'] },
  'merge-file': {
    title: say`Choose a backup, or another workspace’s file`,
    extensions: [BACKUP_EXTENSION, 'sqlite'],
  },
  replay: { title: say`Choose a recording`, extensions: RECORDINGS },
  certificate: { title: say`Choose Emotiv’s root certificate`, extensions: ['pem', 'crt', 'cer'] },
  'import-file': { title: say`Choose a recording or a zip`, extensions: [...RECORDINGS, 'zip'] },
  'import-folder': { title: say`Choose a folder of recordings`, extensions: [] },
  roster: { title: say`Choose a table of participants`, extensions: ['csv', 'tsv', 'txt', 'xlsx'] },
  'import-table': {
    title: say`Choose a table of labels or ratings`,
    extensions: ['csv', 'tsv', 'txt', 'xlsx'],
  },
};
