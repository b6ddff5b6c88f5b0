import type { ReactNode } from 'react';
import type { Overlay } from '../../../src-shared/api/import.ts';
import { term } from '../../../src-shared/messages/message.ts';
import {
  hasBaseline,
  isExposure,
  protocolsWith,
  stepsOf,
} from '../../../src-shared/study/protocol/protocol.ts';
import { timedStepsOf } from '../../../src-shared/study/session/timed-steps.ts';
import { Checkbox, NumberField, Select } from '../../components/controls/fields.tsx';
import { t } from '../../i18n.ts';
import { useWorkspace } from '../../state/workspace.ts';

export const NO_OVERLAY: Partial<Overlay> = { startSec: 0, baseline: true };

/** Which protocol's phases to lay over a recording, and where. */
export function OverlayFields({
  laid,
  onChange,
}: {
  laid: Partial<Overlay>;
  onChange(laid: Partial<Overlay>): void;
}): ReactNode {
  const offered = protocolsWith(useWorkspace().protocols).filter(
    (protocol) => timedStepsOf({ protocol }).length > 0 && !stepsOf(protocol).some(isExposure),
  );
  const chosen = offered.find(({ id }) => id === laid.protocol);
  return (
    <>
      <Select
        label={t('Add the phases of a protocol')}
        value={laid.protocol}
        options={[[undefined, t('None')], ...offered.map(({ id, title }) => [id, t(term(title))] as const)]}
        onChange={(protocol) => onChange({ ...laid, protocol })}
      />
      {chosen && (
        <div className="halves">
          <NumberField
            label={t('First phase at (s)')}
            value={laid.startSec}
            onChange={(startSec) => onChange({ ...laid, startSec })}
          />
          <NumberField
            label={t('A situation every (s)')}
            placeholder={t('Without a pause')}
            value={laid.strideSec}
            onChange={(strideSec) => onChange({ ...laid, strideSec })}
          />
        </div>
      )}
      {chosen && hasBaseline(chosen) && (
        <Checkbox checked={laid.baseline ?? true} onChange={(baseline) => onChange({ ...laid, baseline })}>
          {t('It begins with the baseline')}
        </Checkbox>
      )}
    </>
  );
}
