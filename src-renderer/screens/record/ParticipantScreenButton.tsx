import { Monitor, MonitorCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  type Language,
  LANGUAGE_NAMES,
  PARTICIPANT_LANGUAGES,
} from '../../../src-shared/messages/languages.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { screenIsOpen } from '../../state/participant-screen.ts';
import { setSettings } from '../../state/settings.ts';
import { useStore } from '../../store.ts';
import { useWorkspace } from '../../state/workspace.ts';

async function openScreen(): Promise<void> {
  const url = await call('screen.open');
  // With an opener or a referrer, that page could learn this one's address, which holds the token.
  if (url) window.open(url, '_blank', 'noopener,noreferrer,popup,width=1024,height=720');
}

/** During a session neither control keeps the focus, which would take Space and Enter from the protocol. */
export function ParticipantScreenButton({ isCompact = false }: { isCompact?: boolean }): ReactNode {
  const isOpen = useStore(screenIsOpen);
  const { participantLanguage } = useWorkspace().settings;
  return (
    <div className="row" role="group" aria-label={t('Participant screen')}>
      {isOpen ? (
        <span className="badge good" title={t('The participant screen is open.')}>
          <MonitorCheck />
          {isCompact ? t('Screen open') : t('Participant screen open')}
        </span>
      ) : (
        <Button
          icon={Monitor}
          aria-label={t('Open the participant screen')}
          title={t('A window for a second monitor, with only what the participant should see')}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => attempt(openScreen())}
        >
          {isCompact ? t('Screen') : t('Participant screen')}
        </Button>
      )}
      {isOpen && (
        <select
          aria-label={t('Participant’s language')}
          title={t('Translations are machine-made, and are not validated versions of the questionnaires.')}
          value={participantLanguage}
          onChange={({ target }) => {
            setSettings({ participantLanguage: target.value as Language });
            if (isCompact) target.blur();
          }}
        >
          {PARTICIPANT_LANGUAGES.map((language) => (
            <option key={language} value={language} lang={language}>
              {LANGUAGE_NAMES[language]}
            </option>
          ))}
        </select>
      )}
    </div>
  );
}
