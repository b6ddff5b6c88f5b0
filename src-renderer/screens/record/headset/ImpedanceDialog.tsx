import { RefreshCw } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Output } from '../../../../src-shared/api/contract.ts';
import { messageOf } from '../../../../src-shared/errors.ts';
import { isWords, type Words } from '../../../../src-shared/messages/message.ts';
import { call } from '../../../api/client.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Dialog } from '../../../components/dialogs/Dialog.tsx';
import { Bars } from '../../../components/layout/Bars.tsx';
import { Callout } from '../../../components/layout/Callout.tsx';
import { language, t } from '../../../i18n.ts';

export function ImpedanceDialog({ onClose }: { onClose(): void }): ReactNode {
  const [result, setResult] = useState<Output<'recording.impedance'> | Words | null>(null);
  const isMeasuring = result === null;
  useEffect(() => {
    if (isMeasuring)
      call('recording.impedance').then(setResult, (error: unknown) => setResult(messageOf(error)));
  }, [isMeasuring]);
  return (
    <Dialog title={t('Impedance')} onClose={onClose}>
      <p className="muted">
        {t(
          'An estimate from a small test current. Lower is better, and electrodes of one kind should be alike.',
        )}
      </p>
      {result === null ? (
        <p className="row muted">
          <RefreshCw className="turning" /> {t('Measuring…')}
        </p>
      ) : isWords(result) ? (
        <Callout tone="error">{t(result)}</Callout>
      ) : (
        <Bars
          label={t('Impedance of each electrode')}
          bars={result.map(({ name, kiloOhms }) => ({
            key: name,
            label: name,
            share: kiloOhms / Math.max(1, ...result.map((one) => one.kiloOhms)),
            text: `${Math.round(kiloOhms).toLocaleString(language())} kΩ`,
            // The accent would make the longest bar, which is the worst, look the best.
            colour: 'var(--muted)',
          }))}
        />
      )}
      <footer>
        <Button onClick={onClose}>{t('Close')}</Button>
        <Button icon={RefreshCw} disabled={isMeasuring} onClick={() => setResult(null)}>
          {t('Measure again')}
        </Button>
      </footer>
    </Dialog>
  );
}
