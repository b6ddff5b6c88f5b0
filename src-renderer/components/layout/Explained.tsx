import { useId, useState, type ReactNode } from 'react';
import { termFinder, type Term } from '../../../src-shared/statistics/terms.ts';
import { t } from '../../i18n.ts';
import './explained.css';

const piecesOf = termFinder((name) => t(name));

function TermButton({ text, term }: { text: string; term: Term }): ReactNode {
  const id = useId();
  const [isOpen, setOpen] = useState(false);
  const meaning = t(term.meaning);
  return (
    <>
      <button type="button" className="plain term" title={meaning} popoverTarget={id}>
        {text}
      </button>
      {/* Empty while closed, so that a copied sentence is only the sentence. */}
      <span
        id={id}
        className="term-meaning"
        role="note"
        popover="auto"
        onBeforeToggle={({ newState }) => setOpen(newState === 'open')}
      >
        {isOpen && meaning}
      </span>
    </>
  );
}

/** A text whose statistical terms say what they mean, under the pointer or when they are pressed. */
export function Explained({ text }: { text: string }): ReactNode {
  return piecesOf(text).map((piece, at) =>
    typeof piece === 'string' ? piece : <TermButton key={at} {...piece} />,
  );
}
