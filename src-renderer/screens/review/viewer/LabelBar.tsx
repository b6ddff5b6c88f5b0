import { ChartSpline, Redo2, Trash2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { listed, term } from '../../../../src-shared/messages/message.ts';
import { endOf } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { Button, IconButton } from '../../../components/controls/Button.tsx';
import { useKeys } from '../../../components/controls/use-keys.ts';
import { t } from '../../../i18n.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { useStore } from '../../../store.ts';
import { selection, sideTab } from '../selection.ts';
import { shifted, spanBetween } from './gestures.ts';
import type { Editing } from './use-editing.ts';
import type { Paging } from './use-paging.ts';

/** A key moves a selection by this share of the page. */
const NUDGE = 1 / 50;

interface Props {
  session: Session;
  paging: Paging;
  editing: Editing;
}

/** What can be done with the selection, and the keys that do it. */
export function LabelBar({ session, paging, editing }: Props): ReactNode {
  const selected = useStore(selection);
  const { spanLabels } = useWorkspace().settings;
  const { span } = paging;
  const nudge = (direction: number, { shiftKey }: KeyboardEvent): void => {
    const from = selection.get();
    if (!from) return;
    const bySamples = direction * Math.ceil(NUDGE * span.sampleCount);
    if (shiftKey && from.sampleCount + bySamples < 1) return;
    const to = shifted(from, shiftKey ? 'end' : 'body', bySamples, session.sampleCount);
    editing.reshape({ ...from, ...to });
    const edge = shiftKey || direction > 0 ? endOf(to) : to.startSample;
    if (edge < span.startSample || edge > endOf(span)) paging.moveTo(edge - span.sampleCount / 2);
  };
  const middle = (span.startSample + Math.min(endOf(span), session.sampleCount)) / 2;
  useKeys({
    ...Object.fromEntries(spanLabels.map((label, index) => [index + 1, () => editing.label(label)])),
    Enter: () => selection.set(spanBetween(middle, middle + span.sampleCount / 10, session.sampleCount)),
    Escape: selected !== null && (() => selection.set(null)),
    Delete: () => editing.remove(),
    Backspace: () => editing.remove(),
    'Ctrl+ArrowLeft': (event) => nudge(-1, event),
    'Ctrl+ArrowRight': (event) => nudge(1, event),
    'Ctrl+z': ({ shiftKey }) => editing.step(shiftKey ? 'redo' : 'undo'),
    'Ctrl+y': () => editing.step('redo'),
  });
  const isLocked = editing.refusal !== null;
  return (
    <div className="row label-bar">
      {selected && !isLocked ? (
        <>
          <output
            className="small figures clip"
            aria-label={t('Selection')}
            title={selected.channels?.join(', ')}
          >
            {(selected.sampleCount / session.sampleRateHz).toFixed(2)} s
            {selected.channels && `, ${t(listed(selected.channels, 1))}`}
          </output>
          <div className="row grow labels" role="group" aria-label={t('Label the selection')}>
            {spanLabels.map((label, index) => (
              <Button
                key={label.text}
                look="quiet"
                shortcut={String(index + 1)}
                aria-pressed={selected.annotation?.text === label.text}
                title={label.isBad ? t('Left out of training') : undefined}
                onClick={() => editing.label(label)}
              >
                {t(term(label.text))}
              </Button>
            ))}
          </div>
          {selected.annotation ? (
            <IconButton icon={Trash2} label={t('Delete the annotation')} onClick={() => editing.remove()} />
          ) : (
            <IconButton
              icon={ChartSpline}
              label={t('Measure the selection')}
              onClick={() => sideTab.set('measures')}
            />
          )}
        </>
      ) : (
        <span className="small muted grow clip">
          {editing.refusal ??
            (session.channels.length > 0 &&
              t('Drag to select a span, with Shift for some channels. Click a name to mark it bad.'))}
        </span>
      )}
      <IconButton
        icon={Undo2}
        label={t('Undo')}
        data-repeats
        disabled={isLocked}
        onClick={() => editing.step('undo')}
      />
      <IconButton
        icon={Redo2}
        label={t('Redo')}
        data-repeats
        disabled={isLocked}
        onClick={() => editing.step('redo')}
      />
    </div>
  );
}
