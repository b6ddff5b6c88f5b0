import { Menu, type BrowserWindow, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuAction } from '../../../src-shared/api/contract.ts';
import { say, type Words } from '../../../src-shared/messages/message.ts';
import { t } from './language.ts';

const SEPARATOR: Item = { type: 'separator' };

/** Electron's own labels for roles are always English. */
const role = (name: Item['role'], label: Words): Item => ({ role: name, label: t(label) });

function template(isMac: boolean, send: (action: MenuAction) => void): Item[] {
  const action = (name: MenuAction, label: Words, key: string): Item => ({
    label: t(label),
    accelerator: `CmdOrCtrl+${key}`,
    click: () => send(name),
  });
  const settings = action('settings', say`Settings`, ',');
  const quit = role('quit', say`Quit`);
  const appMenu: Item = {
    role: 'appMenu',
    submenu: [
      role('about', say`About Stillwave`),
      SEPARATOR,
      settings,
      SEPARATOR,
      role('hide', say`Hide Stillwave`),
      role('hideOthers', say`Hide others`),
      SEPARATOR,
      quit,
    ],
  };
  return [
    ...(isMac ? [appMenu] : []),
    {
      label: t(say`&File`),
      submenu: [
        action('new-visit', say`New visit`, 'N'),
        action('import', say`Import recordings…`, 'I'),
        ...(isMac ? [] : [SEPARATOR, settings, SEPARATOR, quit]),
      ],
    },
    {
      label: t(say`&Edit`),
      submenu: [
        role('undo', say`Undo`),
        role('redo', say`Redo`),
        SEPARATOR,
        role('cut', say`Cut`),
        role('copy', say`Copy`),
        role('paste', say`Paste`),
        role('selectAll', say`Select all`),
      ],
    },
    {
      label: t(say`&View`),
      submenu: [
        role('reload', say`Reload`),
        SEPARATOR,
        role('resetZoom', say`Actual size`),
        role('zoomIn', say`Zoom in`),
        role('zoomOut', say`Zoom out`),
        SEPARATOR,
        role('togglefullscreen', say`Full screen`),
      ],
    },
    {
      ...role('windowMenu', say`&Window`),
      submenu: [role('minimize', say`Minimise`), role('close', say`Close the window`)],
    },
    {
      ...role('help', say`&Help`),
      submenu: [{ label: t(say`Manual`), accelerator: 'F1', click: () => send('help') }],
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
