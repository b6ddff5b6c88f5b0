import type { ReactNode } from 'react';
import type { ClassCount } from '../../../src-shared/study/variables/label-counts.ts';
import { isLevelScheme, type Scheme } from '../../../src-shared/study/variables/labels.ts';
import type { Level } from '../../../src-shared/study/session/levels.ts';
import { isStaiScheme } from '../../../src-shared/study/variables/stai.ts';
import { capitalised } from '../../../src-shared/text.ts';
import { LevelLabel } from '../../components/study/badges.tsx';
import { Bars } from '../../components/layout/Bars.tsx';
import { t } from '../../i18n.ts';
import { classText } from '../../components/study/format.ts';

interface Props {
  counts: ClassCount[];
  scheme: Scheme;
  label?: string;
}

export function ClassBars({ counts, scheme, label = t('Class counts') }: Props): ReactNode {
  const areLevels = isLevelScheme(scheme);
  const titleOf = (name: string): string =>
    isStaiScheme(scheme) ? capitalised(classText(name, scheme)) : classText(name, scheme);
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
