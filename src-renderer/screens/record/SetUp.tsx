import { AudioWaveform, Play } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Headset } from '../../../src-shared/api/types.ts';
import { term, type Words } from '../../../src-shared/messages/message.ts';
import { sameName } from '../../../src-shared/study/plan/plan.ts';
import { nextVisit } from '../../../src-shared/study/progress/schedule.ts';
import type { Breathing } from '../../../src-shared/study/protocol/protocol-schema.ts';
import {
  hasBaseline,
  PROTOCOLS,
  protocolsWith,
  SIX_SITUATIONS,
} from '../../../src-shared/study/protocol/protocol.ts';
import { distinctVisits } from '../../../src-shared/study/session/session.ts';
import { tookPlace } from '../../../src-shared/study/session/trials.ts';
import { STAGE_TITLES } from '../../../src-shared/study/variables/roster.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Checkbox, Select } from '../../components/controls/fields.tsx';
import { Callout } from '../../components/layout/Callout.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { daysText } from '../../components/study/format.ts';
import { PracticeButton } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { useProgress } from '../../state/progress.ts';
import { go, useRoute } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { createStore, useStore } from '../../store.ts';
import { BreathingOptions } from './BreathingOptions.tsx';
import { ConcernsDialog } from './ConcernsDialog.tsx';
import { LivePanel } from './LivePanel.tsx';
import { ParticipantScreenButton } from './ParticipantScreenButton.tsx';
import { SetUpCard } from './SetUpCard.tsx';
import { Connected } from './headset/Connected.tsx';
import { HeadsetPicker } from './headset/HeadsetPicker.tsx';

/** For a new person: a lab runs the same protocol visit after visit. */
const chosenProtocol = createStore(SIX_SITUATIONS.id);

export function SetUp({ headset, firstCode }: { headset: Headset | null; firstCode: string }): ReactNode {
  const { participants, sessions, settings, protocols, roster } = useWorkspace();
  const [typed, setTyped] = useState(firstCode);
  const offered = protocolsWith(protocols);
  const usualId = useStore(chosenProtocol);
  const [pickedId, setPickedId] = useState<string>();
  const [baseline, setBaseline] = useState(settings.baseline);
  const [concerns, setConcerns] = useState<Words[]>([]);
  const code = typed.trim();
  const known = participants.find((person) => person.code.toLowerCase() === code.toLowerCase());
  const earlier = distinctVisits(sessions.filter((one) => one.participant === known?.code && tookPlace(one)));
  const earlierCount = earlier.length;
  const lastId = earlier.findLast(
    ({ protocol, isImported }) => !isImported && offered.some(({ id }) => id === protocol.id),
  )?.protocol.id;
  const progress = useProgress().people.find(({ person }) => person.code === known?.code);
  const { plan } = roster;
  const visits = plan && (progress?.isInStudy ?? !plan.isSimulated) ? plan.visits : [];
  const asked = useRoute().visit;
  const [pickedVisit, setPickedVisit] = useState<{ code: string; name: string | null }>();
  const usualName =
    (sameName(code, firstCode) ? asked : null) ??
    (progress ? nextVisit(progress)?.visit.name : visits.at(0)?.name);
  const visit = visits.find(
    ({ name }) => name === (pickedVisit?.code === code ? pickedVisit.name : usualName),
  );
  const standing = progress?.visits.find((one) => one.visit === visit);
  const protocol =
    offered.find(({ id }) => id === (visit?.protocol ?? pickedId ?? lastId ?? usualId)) ?? SIX_SITUATIONS;
  const [pickedBreathing, setBreathing] = useState<Breathing>();
  // A lab's own protocol, and a planned visit, run as they are written.
  const paced =
    !visit && PROTOCOLS.includes(protocol)
      ? protocol.steps.find((step) => step.kind === 'breathing')
      : undefined;
  const breathing =
    paced && (pickedBreathing ?? { breathsPerMin: paced.breathsPerMin, feedback: paced.feedback });
  const missing =
    code === '' ? t('Enter a participant code first.') : !headset ? t('Connect a headset first.') : null;

  const isReady = missing === null;
  useEffect(() => {
    // Connect has gone with the focus. The next thing to choose takes it, and not Start, which a second Enter would press.
    if (isReady && document.activeElement === document.body)
      document.querySelector<HTMLElement>('.set-up > :last-child select:enabled')?.focus();
  }, [isReady]);

  const start = async (): Promise<void> => {
    await call('recording.start', {
      participant: code,
      protocol: protocol.id,
      visit: visit?.name,
      baseline,
      breathing,
    });
    go('record');
  };
  const checkAndStart = async (): Promise<void> => {
    const found = await call('recording.concerns');
    if (found.length > 0) setConcerns(found);
    else await start();
  };

  return (
    <div className="screen">
      <header>
        <h1 className="grow">{t('Record [screen]')}</h1>
        {headset?.dataKind !== 'measured' && <PracticeButton />}
        <ParticipantScreenButton />
      </header>
      <div className="set-up">
        <SetUpCard number={1} title={t('Participant')} isDone={code !== ''}>
          <label className="field">
            <span className="label">{t('Participant code')}</span>
            <input
              autoFocus
              list="participant-codes"
              placeholder="P01"
              maxLength={40}
              value={typed}
              onChange={({ target }) => setTyped(target.value)}
            />
          </label>
          <datalist id="participant-codes">
            {participants.map((person) => (
              <option key={person.code} value={person.code} />
            ))}
          </datalist>
          <p className="muted small">
            {known
              ? t(
                  '{code} has {earlierCount, plural, =0 {no earlier session} one {# earlier session} other {# earlier sessions}}.',
                  {
                    code: known.code,
                    earlierCount,
                  },
                )
              : code === ''
                ? t('Use a code, never a name.')
                : t('A new participant. Use a code, never a name.')}
          </p>
          {progress && plan && progress.stage !== 'enrolled' && (
            <Callout tone="caution">{t(STAGE_TITLES[progress.stage])}</Callout>
          )}
          {standing?.session && (
            <Callout tone="caution">
              {t('{visit} has a session already.', { visit: standing.visit.name })}
            </Callout>
          )}
          {standing?.window && ['planned', 'overdue'].includes(standing.state) && (
            <Callout tone="caution">
              {t('Today is outside the days of {visit}: {days}.', {
                visit: standing.visit.name,
                days: daysText(standing.window),
              })}
            </Callout>
          )}
        </SetUpCard>
        <SetUpCard number={2} title={t('Headset')} isDone={headset !== null}>
          {headset ? <Connected headset={headset} /> : <HeadsetPicker />}
        </SetUpCard>
        <SetUpCard number={3} title={t('Protocol')} isDone={false}>
          {visits.length > 0 && (
            <Select
              label={t('Visit')}
              value={visit?.name ?? null}
              options={[...visits.map(({ name }) => [name, name] as const), [null, t('Outside the plan')]]}
              onChange={(name) => setPickedVisit({ code, name })}
            />
          )}
          <Select
            label={t('Protocol to run')}
            disabled={visit !== undefined}
            value={protocol}
            options={offered.map((one) => [one, t(term(one.title))])}
            onChange={({ id }) => {
              setPickedId(id);
              chosenProtocol.set(id);
            }}
          />
          {breathing ? (
            <BreathingOptions value={breathing} onChange={setBreathing} />
          ) : hasBaseline(protocol) ? (
            <Checkbox checked={baseline} onChange={setBaseline}>
              {t('Begin with the resting baseline')}
            </Checkbox>
          ) : (
            <p className="muted">{t(term(protocol.description))}</p>
          )}
          <div className="row last">
            <Button
              look="primary"
              icon={Play}
              disabled={missing !== null}
              onClick={() => attempt(checkAndStart())}
            >
              {t('Start session')}
            </Button>
            <span className="muted small">{missing}</span>
          </div>
        </SetUpCard>
      </div>
      {headset ? (
        <LivePanel headset={headset} visit={null} isWide />
      ) : (
        <div className="card stack grow">
          <Empty
            icon={AudioWaveform}
            title={t('No signal yet')}
            text={t(
              'Connect a headset to check its signal here. Nothing is stored until the session starts.',
            )}
          />
        </div>
      )}
      {concerns.length > 0 && (
        <ConcernsDialog
          concerns={concerns}
          onStart={() => attempt(start())}
          onClose={() => setConcerns([])}
        />
      )}
    </div>
  );
}
