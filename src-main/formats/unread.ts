// Files that are known, and not read.
import { say, type Words } from '../../src-shared/messages/message.ts';

const WITH_MNE = (reader: string): Words =>
  say`Convert it with MNE-Python: mne.io.${reader}(FILE).save("converted_raw.fif")`;

/** By how a file begins, or else by its name. */
const UNREAD: { start?: RegExp; name?: RegExp; text: Words }[] = [
  {
    name: /\.(eeg|[av]mrk)$/i,
    text: say`this is only a part of a BrainVision recording. Choose its .vhdr file`,
  },
  { name: /\.fdt$/i, text: say`this is only a part of an EEGLAB recording. Choose its .set file` },
  {
    start: /^GDF [\d.]{4}/,
    name: /\.gdf$/i,
    text: say`Stillwave does not read GDF. ${WITH_MNE('read_raw_gdf')}`,
  },
  {
    start: /^(RIFF.{4}|RF64.{8})CNT /s,
    text: say`Stillwave does not read ANT Neuro’s format. ${WITH_MNE('read_raw_ant')}`,
  },
  {
    start: /^Version 3\.0\0/,
    name: /\.cnt$/i,
    text: say`Stillwave does not read Neuroscan’s format. ${WITH_MNE('read_raw_cnt')}`,
  },
  {
    start: /^(EEG-[12]\d00|QI-403|DAE-2100)/,
    text: say`Stillwave does not read Nihon Kohden’s own format. ${WITH_MNE('read_raw_nihon')}`,
  },
  { name: /\.(mff|raw)$/i, text: say`Stillwave does not read EGI’s formats. ${WITH_MNE('read_raw_egi')}` },
  { name: /\.(cdt|dap)$/i, text: say`Stillwave does not read Curry’s format. ${WITH_MNE('read_raw_curry')}` },
  {
    name: /\.muse$/i,
    text: say`Stillwave does not read Muse’s own format. Convert it to CSV with MusePlayer`,
  },
  {
    name: /\.ov$/i,
    text: say`Stillwave does not read OpenViBE’s own format. Convert it to CSV with openvibe-convert`,
  },
  { name: /\.xls$/i, text: say`this is an old .xls workbook. Save it as .xlsx or CSV` },
  { name: /\.(mat|set)$/i, text: say`it is damaged, or older than MATLAB 5. Load it, and save it with -v7` },
];

/** What it is, and how to convert it. */
export function unreadFormatOf(fileName: string, head: Buffer): Words | undefined {
  const begins = head.toString('latin1', 0, 16);
  return (UNREAD.find(({ start }) => start?.test(begins)) ?? UNREAD.find(({ name }) => name?.test(fileName)))
    ?.text;
}
