// Chooses and loads a noble library. Loading opens nothing; making a noble may.
import { createRequire } from 'node:module';
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { english } from '../../../src-shared/messages/wording.ts';
import type { DeviceContext } from '../driver.ts';
import { hasBluezAdapter } from './bluez.ts';
import { linuxObstacle } from './linux.ts';
import { tryInChild } from './macos.ts';
import { ADAPTER_SILENT, noPermission } from './messages.ts';
import type { Noble } from './noble.ts';

/** The computer, as far as Bluetooth depends on it. */
export interface System {
  platform: string;
  /** The folder that holds `sys` and `proc`. */
  root: string;
  require: NodeJS.Require;
}

export interface LoadedNoble {
  noble: Noble;
  packageName: string;
  /** Whether its bindings can safely be stopped. */
  canStop: boolean;
}

export const THIS_SYSTEM: System = {
  platform: process.platform,
  root: '/',
  require: createRequire(import.meta.url),
};

// Not the packages' main modules: those make one noble for good, and @abandonware's opens a socket in doing so.
const LIBRARIES = {
  stoprocent: {
    packageName: '@stoprocent/noble',
    factory: 'lib/resolve-bindings.js',
    remedy: say`Install Stillwave again with its optional packages (npm install --include=optional).`,
  },
  abandonware: {
    packageName: '@abandonware/noble',
    factory: 'with-custom-binding.js',
    remedy: say`It has to be compiled on this computer, as the manual’s page on headsets describes; or set the Bluetooth library to automatic in the settings.`,
  },
};

/** The packaged app carries its own permission text, and cannot be run as Node. */
const isPackaged = import.meta.url.includes('app.asar');

export async function loadNoble(
  { settings, bluetoothBindings, signal }: DeviceContext,
  { platform, root, require }: System,
): Promise<LoadedNoble> {
  const chosen = settings.bluetoothLibrary;
  const isLinux = !bluetoothBindings && platform === 'linux';
  const hasBluez = isLinux && chosen !== 'abandonware' && (await hasBluezAdapter(require, signal));
  const obstacle = isLinux && !hasBluez && linuxObstacle(root);
  if (obstacle) throw new UserError(obstacle);

  const libraries = chosen === 'auto' ? Object.values(LIBRARIES) : [LIBRARIES[chosen]];
  const failures: string[] = [];
  for (const library of libraries) {
    const { packageName } = library;
    // On Windows, `stop` frees what the system still calls into, also for work that the bindings begin by themselves.
    // The `stop` of @abandonware's macOS bindings releases an object twice.
    const canStop = platform !== 'win32' && (platform !== 'darwin' || library !== LIBRARIES.abandonware);
    try {
      if (bluetoothBindings) {
        const Noble = require(`${packageName}/lib/noble.js`) as new (bindings: object) => Noble;
        return { noble: new Noble(bluetoothBindings), packageName, canStop };
      }
      const factoryPath = require.resolve(`${packageName}/${library.factory}`);
      if (platform === 'darwin' && !isPackaged) {
        const outcome = await tryInChild(factoryPath, signal);
        if (outcome !== 'survived')
          throw new UserError(outcome === 'killed' ? noPermission(platform) : ADAPTER_SILENT);
      }
      const make = require(factoryPath) as (bindings?: 'dbus') => Noble;
      return hasBluez && library === LIBRARIES.stoprocent
        ? { noble: make('dbus'), packageName: `${packageName} (BlueZ)`, canStop }
        : { noble: make(), packageName, canStop };
    } catch (error) {
      if (error instanceof UserError) throw error;
      failures.push(`${packageName}: ${english(messageOf(error)).split('\n')[0]}`);
    }
  }
  throw new UserError(
    say`The Bluetooth library could not be loaded. ${libraries[0].remedy} (${failures.join('; ')})`,
  );
}
