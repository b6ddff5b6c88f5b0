import { takeSinglePresses } from '../components/controls/single-presses.ts';
import '../no-eval.ts';
import '@fontsource-variable/inter/wght.css';
import '../styles/tokens.css';
import '../styles/base.css';
import '../styles/controls.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Screen } from './Screen.tsx';
import './participant.css';
import { followView } from './view.ts';

followView();
takeSinglePresses(() => true);

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <Screen />
  </StrictMode>,
);
