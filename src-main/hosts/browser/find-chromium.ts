import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];

/** A Chromium-based browser: the one in `STILLWAVE_BROWSER`, or one on the PATH or in its usual place. */
export function findChromium(): string | undefined {
  const {
    STILLWAVE_BROWSER,
    PATH = '',
    PROGRAMFILES,
    LOCALAPPDATA,
    'PROGRAMFILES(X86)': programFiles32,
  } = process.env;
  if (STILLWAVE_BROWSER) return STILLWAVE_BROWSER;
  return [
    ...COMMANDS.flatMap((command) =>
      PATH.split(delimiter)
        .filter(Boolean)
        .map((folder) => join(folder, command)),
    ),
    ...['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    ),
    ...[PROGRAMFILES, programFiles32, LOCALAPPDATA].flatMap((folder) =>
      folder
        ? [
            join(folder, 'Google/Chrome/Application/chrome.exe'),
            join(folder, 'Microsoft/Edge/Application/msedge.exe'),
          ]
        : [],
    ),
  ].find((path) => existsSync(path));
}
