import type { ReactNode } from 'react';
import type { Level } from '../../../src-shared/study/session/levels.ts';
import type { ClassCount } from '../../../src-shared/study/variables/label-counts.ts';
import { givesLevels, targetOf, type Labelling } from '../../../src-shared/study/variables/targets.ts';
import { capitalised } from '../../../src-shared/text.ts';
import { Bars } from '../../components/layout/Bars.tsx';
import { LevelLabel } from '../../components/study/badges.tsx';
import { classText } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';

interface Props {
  counts: ClassCount[];
  labelling: Labelling;
  label?: string;
}

export function ClassBars({ counts, labelling, label = t('Class counts') }: Props): ReactNode {
  const areLevels = givesLevels(targetOf(labelling));
  const titleOf = (name: string): string =>
    targetOf(labelling).kind === 'cohort'
      ? capitalised(classText(name, labelling))
      : classText(name, labelling);
  const most = Math.max(1, ...counts.map(([, count]) => count));
  return (
    <Bars
      label={label}
      bars={counts.map(([name, count]) => ({
        key: name,
        label: areLevels ? (
          <LevelLabel level={name as Level} />
        ) : (
          <span className="clip" style={{ display: 'block', maxWidth: 130 }} title={titleOf(name)}>
            {titleOf(name)}
          </span>
        ),
        share: count / most,
        text: String(count),
        colour: areLevels ? `var(--level-${name})` : undefined,
      }))}
    />
  );
}
