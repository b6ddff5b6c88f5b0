import './no-eval.ts';
import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/surfaces.css';
import { call } from './api/client.ts';
import { link } from './api/link.ts';
import { loadLanguage } from './i18n.ts';

// Modules word their constants as they load, so the language comes first, and a change of it reloads the window.
if (link.get() === 'opening') await new Promise<void>((resolve) => link.subscribe(resolve));
const settings = await call('settings.get').catch(() => null);
await loadLanguage(settings?.language ?? 'en');
await import('./start.tsx');
