// What every command shares: its common options, its way of printing, and its parsers.
import { InvalidArgumentError, type Command } from 'commander';
import { say, type Words } from '../../src-shared/messages/message.ts';
import { english, wordAll } from '../../src-shared/messages/wording.ts';
import { openCore, type Core } from '../core.ts';
import { defaultWorkspaceFolder } from '../store/workspace.ts';
import { passphraseOf } from './passphrase.ts';

interface CommonOptions {
  workspace?: string;
  json?: boolean;
  showGroups?: boolean;
  groupsPassphraseFile?: string;
}

/** Adds a command. `--workspace` and `--json` belong to the program, so they may stand before or after it. */
export type Register = (program: Command) => void;

export function workspaceFolder(command: Command): string {
  return command.optsWithGlobals<CommonOptions>().workspace ?? defaultWorkspaceFolder();
}

let lastCore: Core | undefined;

export function isRecording(): boolean {
  return lastCore?.isRecording() ?? false;
}

export async function withCore<T>(command: Command, work: (core: Core) => Promise<T>): Promise<T> {
  const core = (lastCore = openCore(workspaceFolder(command)));
  try {
    const { showGroups, groupsPassphraseFile: passphraseFile } = command.optsWithGlobals<CommonOptions>();
    if (showGroups) await core.call('study.showGroups', { passphrase: passphraseOf({ passphraseFile }) });
    // Messages are worded only as they are printed.
    return await work({ ...core, ...core.coded });
  } finally {
    await core.close();
  }
}

/** Text from files and users must not steer the terminal. */
function printable(text: Words): string {
  return english(text).replace(/[^\P{Cc}\n]/gu, ' ');
}

export function wantsJson(command: Command): boolean {
  return command.optsWithGlobals<CommonOptions>().json === true;
}

export function print(command: Command, json: unknown, text: () => Words): void {
  console.log(wantsJson(command) ? JSON.stringify(wordAll(json)) : printable(text()));
}

export function tell(text: Words): void {
  console.error(printable(text));
}

export function warn(warnings: readonly Words[]): void {
  for (const warning of warnings) tell(say`Warning: ${warning}`);
}

export function table(header: string[], rows: (Words | number | null)[][]): string {
  const cells = [
    header,
    ...wordAll(rows).map((row) => row.map((cell) => String(cell ?? '-').replaceAll('\n', ' '))),
  ];
  const widths = header.map((_, column) =>
    cells.reduce((width, row) => Math.max(width, row[column].length), 0),
  );
  return cells
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function numberIn(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= lowest && value <= highest) return value;
    throw new InvalidArgumentError(`It must be a number from ${lowest} to ${highest}.`);
  };
}

export function integerIn(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${lowest} to ${highest}.`);
  };
}

export const parseId = integerIn(0, 2 ** 31 - 1);

/** Resolves on Ctrl+C or a request to terminate, until `signal` says that nobody is waiting any more. */
export function untilInterrupted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => resolve();
    for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      process.on(name, stop);
      signal.addEventListener('abort', () => process.off(name, stop));
    }
  });
}

/** Until `work` ends, Ctrl+C calls `cancel`, so that the work can clear up after itself. */
export function cancellable<T>(work: Promise<T>, cancel: () => unknown): Promise<T> {
  const ended = new AbortController();
  void untilInterrupted(ended.signal).then(cancel);
  return work.finally(() => ended.abort());
}

/** For an option that may be repeated. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}
