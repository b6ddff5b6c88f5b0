import './no-eval.ts';
import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/surfaces.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { acceptDrops } from './screens/import/drop.ts';
import { App } from './shell/App.tsx';
import { followMenu } from './shell/menu.ts';
import { followRecorder } from './state/recorder.ts';
import { followSounds } from './state/sounds.ts';
import { followTheme } from './state/theme.ts';
import { followWorkspace } from './state/workspace.ts';

followWorkspace();
followRecorder();
followTheme();
followSounds();
followMenu();
acceptDrops();

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
