import { Fragment, type ReactNode } from 'react';
import { Button } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';

/** Keys are divided by spaces. */
const GROUPS: Record<string, [keys: string, action: string][]> = {
  Move: [
    ['← → Wheel', 'A little'],
    ['PgUp PgDn', 'A page; also Shift+← →'],
    ['Ctrl+Home Ctrl+End', 'To the start, the end'],
    ['N P', 'Next, previous situation'],
    ['↑ ↓', 'Scroll channels; Shift for more'],
  ],
  Show: [
    ['Home End Ctrl+Wheel', 'Shorter, longer page'],
    ['+ − Alt+Wheel', 'Larger, smaller traces'],
    ['M', 'Next montage'],
    ['I', 'Negative or positive up'],
    ['C', 'Cleaned over stored signal'],
  ],
  Session: [
    ['H', 'History of changes'],
    ['R', 'Mark as reviewed'],
  ],
  Annotate: [
    ['Drag Enter', 'Select a span'],
    ['Shift+Drag', 'Select on some channels'],
    ['1–9', 'Label the selection'],
    ['Click', 'Select an annotation; then drag it or its edges'],
    ['Ctrl+← Ctrl+→', 'Move it; with Shift, its end'],
    ['Delete Esc', 'Delete it, let it go'],
    ['Ctrl+Z Ctrl+Y', 'Undo, redo'],
  ],
  'On a channel’s name': [
    ['Click Space', 'Bad, or good again'],
    ['Shift+Click Shift+Space', 'In or out of the selection'],
  ],
  'Suggested artefacts': [['S A X', 'Next, accept, dismiss']],
};

export function KeySheet({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Dialog title="Keys in Review" isWide onClose={onClose}>
      <div className="key-sheet">
        {Object.entries(GROUPS).map(([title, lines]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {lines.map(([keys, action]) => (
                <Fragment key={keys}>
                  <dt>
                    {keys.split(' ').map((key) => (
                      <kbd key={key}>{key}</kbd>
                    ))}
                  </dt>
                  <dd>{action}</dd>
                </Fragment>
              ))}
            </dl>
          </section>
        ))}
      </div>
      <div className="row">
        <Button className="push" shortcut="Escape" onClick={onClose}>
          Close
        </Button>
      </div>
    </Dialog>
  );
}
