import type { Command } from 'commander';
import { join } from 'node:path';
import { BUILD_FOLDER } from '../../build-folder.ts';
import { loadAssets } from '../../hosts/assets.ts';
import { openWindow } from '../../hosts/browser/open-window.ts';
import { integerIn, tell, untilInterrupted, withCore, type Register } from '../command.ts';

/** Serves until interrupted, or until its own window is closed outside a recording. */
export function runBrowserHost(command: Command, port: number, withWindow: boolean): Promise<void> {
  return withCore(command, async (core) => {
    // No other command needs Node's HTTP, which is slow to load.
    const { startBrowserHost } = await import('../../hosts/browser/server.ts');
    const host = await startBrowserHost(core, loadAssets(join(BUILD_FOLDER, 'renderer')), port);
    const ended = new AbortController();
    const interrupted = untilInterrupted(ended.signal);
    console.log(host.url);
    tell('Stillwave is at the address above. Press Ctrl+C to quit.');
    const windowClosed = async (): Promise<void> => {
      while (withWindow && (await openWindow(host.oneTimeUrl, ended.signal))) {
        if (!core.isRecording()) return;
        tell('A session is still being recorded, so the window opens again. Stop the session to quit.');
      }
      await interrupted;
    };
    await Promise.race([interrupted, windowClosed()]);
    ended.abort();
    await host.close();
  });
}

export const serve: Register = (program) =>
  program
    .command('serve')
    .description('serve the workstation to a browser on this machine; the first line is its URL')
    .option('--port <n>', 'the port (default: any free one)', integerIn(0, 65535))
    .action(({ port = 0 }: { port?: number }, command: Command) => runBrowserHost(command, port, false));
