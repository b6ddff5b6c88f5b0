import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { FIGURE_FORMATS, type FigureFormat } from '../../src-shared/api/statistics.ts';
import { call } from '../api/client.ts';
import { Button } from '../components/controls/Button.tsx';
import { t } from '../i18n.ts';
import { download } from '../state/download.ts';
import { attempt } from '../state/notices.ts';

const TYPES: Record<FigureFormat, string> = {
  svg: 'image/svg+xml',
  pdf: 'application/pdf',
  png: 'image/png',
};

interface Props {
  name: string;
  title: string;
  svgOf(): string;
}

export function SaveFigure({ name, title, svgOf }: Props): ReactNode {
  const save = async (format: FigureFormat): Promise<void> =>
    download(
      `${name}.${format}`,
      [new Uint8Array(await call('export.figure', { svg: svgOf(), format }))],
      TYPES[format],
    );
  return (
    <span className="row save-figure">
      <Download className="muted" />
      {FIGURE_FORMATS.map((format) => (
        <Button
          key={format}
          className="in-line"
          look="quiet"
          aria-label={t('Save {title} as {format}', { title, format: format.toUpperCase() })}
          onClick={() => attempt(save(format))}
        >
          {format.toUpperCase()}
        </Button>
      ))}
    </span>
  );
}
