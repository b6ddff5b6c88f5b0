/** The Emotiv EPOC's electrodes, in the order of its files. */
export const EPOC_CHANNELS = 'AF3 F7 F3 FC5 T7 P7 O1 O2 P8 T8 FC6 F4 F8 AF4'.split(' ');

const OLD_NAMES: Record<string, string> = { T3: 'T7', T4: 'T8', T5: 'P7', T6: 'P8' };
const SITE = /^(FP|AF|FC|FT|CP|TP|PO|F|C|T|P|O|I|N)(Z|[1-9]|10)$/;

/** The 10-20 name in a label such as `EEG Fp1-REF`, `EEG.AF3` or `t3`, or null if it names no single site. */
export function electrodeName(label: string): string | null {
  const bare = label
    .trim()
    .toUpperCase()
    .replace(/^EEG[\s._:-]*/, '')
    .replace(/(-(REF|LE|AVG|AV))?\.*$/, '');
  const site = SITE.exec(OLD_NAMES[bare] ?? bare);
  return site ? site[1].replace('FP', 'Fp') + site[2].toLowerCase() : null;
}

/** The indices of each left electrode and its mirror image on the right. Old names such as T3 count. */
export function homologousPairs(channels: readonly string[]): [left: number, right: number][] {
  const sites = channels.map(electrodeName);
  return sites.flatMap((site, left): [number, number][] => {
    const [, row, number] = /^(\D+)([13579])$/.exec(site ?? '') ?? [];
    const right = row ? sites.indexOf(`${row}${Number(number) + 1}`) : -1;
    return right < 0 ? [] : [[left, right]];
  });
}
