import { type BrowserWindow, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuAction } from '../../../src-shared/api/contract.ts';
import { told } from './language.ts';

const SEPARATOR: Item = { type: 'separator' };

/** Electron's own labels for roles are always English. */
const role = (name: Item['role'], label: string): Item => ({ role: name, label: told(label) });

function template(isMac: boolean, send: (action: MenuAction) => void): Item[] {
  const action = (name: MenuAction, label: string, key: string): Item => ({
    label: told(label),
    accelerator: `CmdOrCtrl+${key}`,
    click: () => send(name),
  });
  const settings = action('settings', 'Settings', ',');
  const quit = role('quit', 'Quit');
  const appMenu: Item = {
    role: 'appMenu',
    submenu: [
      role('about', 'About Stillwave'),
      SEPARATOR,
      settings,
      SEPARATOR,
      role('hide', 'Hide Stillwave'),
      role('hideOthers', 'Hide others'),
      SEPARATOR,
      quit,
    ],
  };
  return [
    ...(isMac ? [appMenu] : []),
    {
      label: told('&File'),
      submenu: [
        action('new-visit', 'New visit', 'N'),
        action('import', 'Import recordings…', 'I'),
        ...(isMac ? [] : [SEPARATOR, settings, SEPARATOR, quit]),
      ],
    },
    {
      label: told('&Edit'),
      submenu: [
        role('undo', 'Undo'),
        role('redo', 'Redo'),
        SEPARATOR,
        role('cut', 'Cut'),
        role('copy', 'Copy'),
        role('paste', 'Paste'),
        role('selectAll', 'Select all'),
      ],
    },
    {
      label: told('&View'),
      submenu: [
        role('reload', 'Reload'),
        SEPARATOR,
        role('resetZoom', 'Actual size'),
        role('zoomIn', 'Zoom in'),
        role('zoomOut', 'Zoom out'),
        SEPARATOR,
        role('togglefullscreen', 'Full screen'),
      ],
    },
    {
      ...role('windowMenu', '&Window'),
      submenu: [role('minimize', 'Minimise'), role('close', 'Close the window')],
    },
  ];
}

/** Outside macOS an application menu would go on the participant's window too, where its keys would quit. */
export function installMenu(window: BrowserWindow, send: (action: MenuAction) => void): void {
  const isMac = process.platform === 'darwin';
  const menu = Menu.buildFromTemplate(template(isMac, send));
  if (isMac) Menu.setApplicationMenu(menu);
  else window.setMenu(menu);
}
