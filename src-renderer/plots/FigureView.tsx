import './plots.css';
import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { draw, svgFile, type Figure, type Kit } from '../../src-shared/figures/figure.ts';
import type { Words } from '../../src-shared/messages/message.ts';
import { wordAll } from '../../src-shared/messages/wording.ts';
import { t } from '../i18n.ts';
import { SaveFigure } from './SaveFigure.tsx';

const word = (words: Words): string => wordAll(words, t);
const KIT: Kit = {
  word,
  ink: { text: 'var(--text)', muted: 'var(--muted)', line: 'var(--line)', paper: 'var(--surface)' },
};

export function FigureView({ figure }: { figure: Figure }): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => holder.current!.replaceChildren(draw(figure, KIT, document) as unknown as Node),
    [figure],
  );
  const title = word(figure.title);
  return (
    <figure className={figure.isWide ? 'paper-figure wide' : 'paper-figure'}>
      <div ref={holder} role="img" dir="ltr" aria-label={title} />
      <figcaption className="row">
        <span className="muted small grow">{word(figure.caption)}</span>
        <SaveFigure
          name={`${figure.name}${figure.isSimulated ? '-simulated' : ''}`}
          title={title}
          svgOf={() => svgFile(figure, word, document)}
        />
      </figcaption>
    </figure>
  );
}
