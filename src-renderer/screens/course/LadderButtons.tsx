import { ListPlus, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import type { ExposureCourse } from '../../../src-shared/study/progress/exposure-course.ts';
import type { Rung } from '../../../src-shared/study/protocol/rung.ts';
import { countedVisits } from '../../../src-shared/study/variables/labels.ts';
import { rungsFromRatings } from '../../../src-shared/study/variables/ladder.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { RungDialog } from './RungDialog.tsx';

/** The ways to put situations on a ladder. */
export function LadderButtons({
  course: { code, ladder },
  onAdded,
}: {
  course: ExposureCourse;
  onAdded?(rung: Rung): void;
}): ReactNode {
  const [isAdding, setAdding] = useState(false);
  const own = countedVisits(useWorkspace().sessions.filter(({ participant }) => participant === code));
  const rungs = rungsFromRatings(own, ladder).map((rung) => ({
    ...rung,
    title: t(term(rung.title)),
    script: t(term(rung.script)),
  }));
  return (
    <>
      {ladder.length === 0 && rungs.length > 0 && (
        <Button
          className="in-line"
          look="quiet"
          icon={ListPlus}
          onClick={() => attempt(call('course.change', { code, rungs }))}
        >
          {t('Start from their ratings')}
        </Button>
      )}
      <Button className="in-line" look="quiet" icon={Plus} onClick={() => setAdding(true)}>
        {t('Add a situation')}
      </Button>
      {isAdding && <RungDialog code={code} onSaved={onAdded} onClose={() => setAdding(false)} />}
    </>
  );
}
