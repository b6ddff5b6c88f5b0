import { readFileSync } from 'node:fs';
import { Option } from 'commander';
import { fileError } from '../formats/files.ts';

export interface PassphraseOptions {
  passphraseFile?: string;
}

/** An argument would show in the process list and the shell's history. */
export function passphraseOption(): Option {
  return new Option(
    '--passphrase-file <file>',
    'a file whose first line is the passphrase; - for standard input',
  );
}

export function passphraseOf({ passphraseFile }: PassphraseOptions): string | undefined {
  if (passphraseFile === undefined) return undefined;
  try {
    const bytes = readFileSync(passphraseFile === '-' ? 0 : passphraseFile);
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    return new TextDecoder(encoding).decode(bytes).split(/\r?\n/)[0].normalize('NFC');
  } catch (error) {
    throw fileError(passphraseFile, error);
  }
}
