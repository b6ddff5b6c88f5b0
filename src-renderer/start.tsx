import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { takeSinglePresses } from './components/controls/single-presses.ts';
import { language } from './i18n.ts';
import { acceptDrops } from './screens/import/drop.ts';
import { followInterruptions } from './screens/models/runners.ts';
import { App } from './shell/App.tsx';
import { followMenu } from './shell/menu.ts';
import { followHelpKey } from './state/help.ts';
import { followParticipantScreen } from './state/participant-screen.ts';
import { followRecorder, recorder, runningVisit } from './state/recorder.ts';
import { followSounds } from './state/sounds.ts';
import { followTheme } from './state/theme.ts';
import { followWorkspace, workspace } from './state/workspace.ts';

followWorkspace();
followRecorder();
followParticipantScreen();
followTheme(workspace, (known) => known?.settings.theme);
followSounds();
followMenu();
followHelpKey();
followInterruptions();
acceptDrops();
takeSinglePresses(() => Boolean(recorder.get() && runningVisit(recorder.get()!)));
workspace.subscribe(() => {
  if (workspace.get()!.settings.language !== language()) location.reload();
});

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
