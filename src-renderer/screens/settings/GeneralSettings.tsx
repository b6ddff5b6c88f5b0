import { Trash2, Volume2 } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  LANGUAGE_NAMES,
  LANGUAGES,
  PARTICIPANT_LANGUAGES,
  type Language,
} from '../../../src-shared/messages/languages.ts';
import { term } from '../../../src-shared/messages/message.ts';
import { INTERVIEW } from '../../../src-shared/study/questionnaires/built-in.ts';
import { bandsIn, withBands } from '../../../src-shared/study/released-keys.ts';
import { MARKER_KEYS, type Settings } from '../../../src-shared/study/settings.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Checkbox, Select } from '../../components/controls/fields.tsx';
import { Confirm } from '../../components/dialogs/Confirm.tsx';
import { Section } from '../../components/layout/Section.tsx';
import { LEVEL_TITLES } from '../../components/study/format.ts';
import { CohortButton } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { attempt, notify } from '../../state/notices.ts';
import { setSettings, updateSettings } from '../../state/settings.ts';
import { play } from '../../state/sounds.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { SavedField } from './SavedField.tsx';

function SimulatedData(): ReactNode {
  const count = useWorkspace().sessions.filter(({ dataKind }) => dataKind === 'simulated').length;

  return (
    <Section
      title={t('Simulated data')}
      text={t('Practice sessions and the simulated cohort. They are never trained together with real EEG.')}
    >
      <div className="row">
        <CohortButton />
        <Confirm
          title={t('Remove {count, plural, one {# simulated session} other {# simulated sessions}}?', {
            count,
          })}
          action={t('Remove')}
          onConfirm={() =>
            attempt(call('simulated.remove').then(() => notify(t('The simulated data is gone.'))))
          }
          text={t(
            'Their answers go too, and the results and models that were made from them. Everything else stays.',
          )}
        >
          {(ask) => (
            <Button look="danger" icon={Trash2} disabled={count === 0} onClick={ask}>
              {t('Remove simulated data')}
            </Button>
          )}
        </Confirm>
      </div>
    </Section>
  );
}

export function GeneralSettings(): ReactNode {
  const { settings, info } = useWorkspace();
  return (
    <>
      <Section
        title={t('Language')}
        text={t(
          'French and Arabic are machine translations. The questionnaire wording in them is not a validated version.',
        )}
      >
        <div className="row fields">
          <Select<Settings['language']>
            label={t('This window')}
            value={settings.language}
            options={LANGUAGES.map((one) => [one, LANGUAGE_NAMES[one]])}
            onChange={(language) => setSettings({ language })}
          />
          <Select<Language>
            label={t('Participant screen')}
            value={settings.participantLanguage}
            options={PARTICIPANT_LANGUAGES.map((one) => [one, LANGUAGE_NAMES[one]])}
            onChange={(participantLanguage) => setSettings({ participantLanguage })}
          />
        </div>
      </Section>
      <Section
        title={t('Room')}
        text={t('Mains is 60 Hz in most of the Americas, and 50 Hz in most other places.')}
      >
        <div className="row fields">
          <Select<Settings['theme']>
            label={t('Theme')}
            value={settings.theme}
            options={[
              ['system', t('As the system')],
              ['light', t('Light [theme]')],
              ['dark', t('Dark')],
            ]}
            onChange={(theme) => setSettings({ theme })}
          />
          <Select<Settings['mainsHz']>
            label={t('Mains frequency')}
            value={settings.mainsHz}
            options={[
              [50, '50 Hz'],
              [60, '60 Hz'],
            ]}
            onChange={(mainsHz) => setSettings({ mainsHz })}
          />
        </div>
      </Section>
      <Section
        title={t('Tones')}
        text={t('For participants whose eyes are closed. Alerts sound either way.')}
      >
        <div className="row">
          <Checkbox checked={settings.sounds} onChange={(sounds) => setSettings({ sounds })}>
            {t('Play a soft tone at each change of phase')}
          </Checkbox>
          <Button look="quiet" icon={Volume2} onClick={() => play('begin')}>
            {t('Listen')}
          </Button>
        </div>
      </Section>
      <Section title={t('Marker keys')} text={t('One key marks the moment in the recording.')}>
        <div className="row fields">
          {settings.markers.map((marker, index) => (
            <SavedField
              key={index}
              label={t('Key {key}', { key: MARKER_KEYS[index].toUpperCase() })}
              value={t(term(marker))}
              save={(text) => updateSettings(({ markers }) => ({ markers: markers.with(index, text) }))}
            />
          ))}
        </div>
      </Section>
      <Section
        title={t('{title} bands', { title: INTERVIEW.shortTitle })}
        text={t('The lowest total of each level. DASPS uses 13, 20 and 26. A change relabels every session.')}
      >
        <div className="row fields">
          {(['light', 'moderate', 'severe'] as const).map((level) => (
            <SavedField
              key={level}
              label={t('{level} from', { level: LEVEL_TITLES[level] })}
              value={String(bandsIn(settings)[level])}
              save={(text) => updateSettings((now) => withBands({ ...bandsIn(now), [level]: Number(text) }))}
            />
          ))}
        </div>
      </Section>
      <SimulatedData />
      <Section
        title={t('Feature cache')}
        text={t('Computed features are kept for next time, up to 512 MB. Clearing them loses nothing else.')}
      >
        <div className="row">
          <Button
            icon={Trash2}
            onClick={() => attempt(call('cache.clear').then(() => notify(t('The feature cache is empty.'))))}
          >
            {t('Clear the cache')}
          </Button>
        </div>
      </Section>
      <Section
        title={t('About')}
        text={t(
          'Stillwave is a research tool, not a medical device. It works offline and sends nothing anywhere.',
        )}
      >
        <dl className="facts">
          <dt>{t('Version')}</dt>
          <dd>{info.version}</dd>
          <dt>{t('Workspace')}</dt>
          <dd>{info.workspace}</dd>
        </dl>
      </Section>
    </>
  );
}
