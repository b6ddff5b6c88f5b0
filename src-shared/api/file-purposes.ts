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
export const FILE_PURPOSES: Record<FilePurpose, { title: string; extensions: string[] }> = {
  'export-folder': { title: 'Choose where to save the export', extensions: [] },
  'report-folder': { title: 'Choose where to save the report', extensions: [] },
  'backup-folder': { title: 'Choose where to save the backup', extensions: [] },
  'backup-file': { title: 'Choose a backup', extensions: [BACKUP_EXTENSION, 'sqlite'] },
  'merge-file': {
    title: 'Choose a backup, or another workspace’s file',
    extensions: [BACKUP_EXTENSION, 'sqlite'],
  },
  replay: { title: 'Choose a recording', extensions: RECORDINGS },
  certificate: { title: 'Choose Emotiv’s root certificate', extensions: ['pem', 'crt', 'cer'] },
  'import-file': { title: 'Choose a recording or a zip', extensions: [...RECORDINGS, 'zip'] },
  'import-folder': { title: 'Choose a folder of recordings', extensions: [] },
  'import-table': { title: 'Choose a table of labels or ratings', extensions: ['csv', 'tsv', 'txt', 'xlsx'] },
};
