import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { BUILD_FOLDER } from '../../build-folder.ts';
import { canDownloadElectron, downloadElectron, findElectron } from '../../hosts/find-electron.ts';
import { type Register, tell, workspaceFolder } from '../command.ts';
import { runBrowserHost } from './serve.ts';

/** A failure this soon is Electron not starting at all: no display, a missing library, or no sandbox. */
const STARTUP_MS = 5000;

/** Whether Electron ran. */
async function runElectron(binary: string, workspace: string): Promise<boolean> {
  const startedMs = performance.now();
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(binary, [join(BUILD_FOLDER, '..'), `--workspace=${resolve(workspace)}`], {
    stdio: 'inherit',
    env,
  });
  const [exitCode] = (await once(child, 'exit').catch(() => [1])) as [number | null];
  if (exitCode !== 0 && performance.now() - startedMs < STARTUP_MS) return false;
  process.exitCode = exitCode === 0 ? 0 : 1;
  return true;
}

export const open: Register = (program) =>
  program
    .command('open', { isDefault: true })
    .description('open the workstation (the default)')
    .option('--browser', 'use a browser window instead of Electron')
    .allowExcessArguments()
    .action(async ({ browser }: { browser?: boolean }, command: Command) => {
      if (command.args.length > 0)
        command.error(`error: unknown command '${command.args[0]}'. See stillwave --help.`);
      if (!browser && canDownloadElectron()) {
        if (!findElectron()) tell('Downloading Electron, once. To do without it, pass --browser.');
        const binary = findElectron() ?? downloadElectron();
        if (binary && (await runElectron(binary, workspaceFolder(command)))) return;
        tell(
          `Electron ${binary ? 'did not start' : 'could not be downloaded'}, so Stillwave opens in a browser instead.`,
        );
      }
      await runBrowserHost(command, 0, true);
    });
