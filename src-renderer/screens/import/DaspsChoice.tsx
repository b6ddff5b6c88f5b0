import { type ReactNode, useState } from 'react';
import type { DaspsVersion, ImportRequest } from '../../../src-shared/api/import.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Choice } from '../../components/controls/fields.tsx';
import { t } from '../../i18n.ts';

interface Props {
  preprocessedCount: number;
  rawCount: number;
  run(choices: Partial<ImportRequest>): void;
  back(): void;
  children: ReactNode;
}

export function DaspsChoice({ preprocessedCount, rawCount, run, back, children }: Props): ReactNode {
  const all: [DaspsVersion, number, string, string][] = [
    [
      'preprocessed',
      preprocessedCount,
      t('Preprocessed [recordings]'),
      t('Filtered, cleaned and cut by the authors. The published figures use these.'),
    ],
    [
      'raw',
      rawCount,
      t('Raw [recordings]'),
      t('As the headset recorded them, repaired. Their phases are approximate.'),
    ],
    [
      'both',
      preprocessedCount && rawCount && preprocessedCount + rawCount,
      t('Both'),
      t('A model uses one version of each visit, never both.'),
    ],
  ];
  const versions = all.filter(([, count]) => count > 0);
  const [dasps, setDasps] = useState(versions[0][0]);
  return (
    <>
      <p>
        {t('This is laid out as DASPS, the data set of Baghdadi and colleagues (doi:10.21227/barx-we60).')}
      </p>
      <div className="stack tight" role="radiogroup" aria-label={t('Version')}>
        {versions.map(([version, count, title, text]) => (
          <Choice
            key={version}
            group="dasps"
            checked={dasps === version}
            onChoose={() => setDasps(version)}
            title={t('{title}: {count, plural, one {# recording} other {# recordings}}', { title, count })}
            text={text}
          />
        ))}
      </div>
      {children}
      <footer>
        <Button onClick={back}>{t('Back')}</Button>
        <Button look="primary" onClick={() => run({ dasps })}>
          {t('Import')}
        </Button>
      </footer>
    </>
  );
}
