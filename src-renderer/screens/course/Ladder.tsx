import { ArrowDown, ArrowUp, Pencil, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import {
  attemptsAt,
  type Attempt,
  type ExposureCourse,
} from '../../../src-shared/study/progress/exposure-course.ts';
import type { Rung } from '../../../src-shared/study/protocol/rung.ts';
import { call } from '../../api/client.ts';
import { IconButton } from '../../components/controls/Button.tsx';
import { Confirm } from '../../components/dialogs/Confirm.tsx';
import { MEDIA_ICONS } from '../../components/pickers/MediaPicker.tsx';
import { dateTime } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { useHelpPage } from '../../state/help.ts';
import { attempt } from '../../state/notices.ts';
import { hrefOf } from '../../state/route.ts';
import { RungDialog } from './RungDialog.tsx';

function AttemptChip({ attempt: { expected, peak, end, session } }: { attempt: Attempt }): ReactNode {
  return (
    <a className="badge figures" href={hrefOf('review', session.id)} title={dateTime(session.startedAt)}>
      {[expected, peak, end].map((value) => value ?? '–').join(' · ')}
    </a>
  );
}

/** The hardest is at the top. */
export function Ladder({ course }: { course: ExposureCourse }): ReactNode {
  useHelpPage('reference/exposure.md');
  const { code, ladder } = course;
  const [edited, setEdited] = useState<Rung | null>(null);
  const swap = (at: number): void => {
    const order = ladder.map(({ id }) => id);
    attempt(call('course.change', { code, order: order.toSpliced(at, 2, order[at + 1], order[at]) }));
  };
  const rows = ladder.map((rung, at) => {
    const { id, title, expected, media } = rung;
    return (
      <tr key={id}>
        <th scope="row">
          <bdi>{title}</bdi>
          {[...new Set(media.map(({ kind }) => kind))].map((kind) => {
            const Icon = MEDIA_ICONS[kind];
            return <Icon key={kind} />;
          })}
        </th>
        <td className="number">{expected}</td>
        <td>
          <div className="row wrap">
            {attemptsAt(course, rung).map((one, key) => (
              <AttemptChip key={key} attempt={one} />
            ))}
          </div>
        </td>
        <td className="tools">
          <IconButton
            icon={ArrowUp}
            label={t('Move {title} up', { title })}
            disabled={at === ladder.length - 1}
            onClick={() => swap(at)}
          />
          <IconButton
            icon={ArrowDown}
            label={t('Move {title} down', { title })}
            disabled={at === 0}
            onClick={() => swap(at - 1)}
          />
          <IconButton icon={Pencil} label={t('Edit {title}', { title })} onClick={() => setEdited(rung)} />
          <Confirm
            title={t('Delete "{title}"?', { title })}
            text={t('Its pictures and sounds are erased. Its exposures stay in their sessions.')}
            action={t('Delete it')}
            onConfirm={() => attempt(call('course.change', { code, removed: [id] }))}
          >
            {(ask) => (
              <IconButton icon={Trash2} label={t('Take out {name}', { name: title })} onClick={ask} />
            )}
          </Confirm>
        </td>
      </tr>
    );
  });
  return (
    <>
      <table className="compact ladder" aria-label={t('Ladder')}>
        <thead>
          <tr>
            <th>{t('Situation')}</th>
            <th className="number">{t('Expected')}</th>
            <th colSpan={2}>{t('Each attempt: expected · highest · at the end')}</th>
          </tr>
        </thead>
        <tbody>{rows.reverse()}</tbody>
      </table>
      {edited && <RungDialog code={code} rung={edited} onClose={() => setEdited(null)} />}
    </>
  );
}
