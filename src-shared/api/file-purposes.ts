import type { FilePurpose } from './contract.ts';

/** What each file chooser asks for. Without extensions, it asks for a folder. */
export const FILE_PURPOSES: Record<FilePurpose, { title: string; extensions: string[] }> = {
  'export-folder': { title: 'Choose where to save the export', extensions: [] },
  replay: { title: 'Choose an EDF or BDF recording', extensions: ['edf', 'bdf'] },
  certificate: { title: 'Choose Emotiv’s root certificate', extensions: ['pem', 'crt', 'cer'] },
  'import-zip': { title: 'Choose a zip of recordings', extensions: ['zip'] },
  'import-folder': { title: 'Choose a folder of recordings', extensions: [] },
  'import-table': { title: 'Choose a label table', extensions: ['csv', 'tsv', 'xlsx'] },
};
