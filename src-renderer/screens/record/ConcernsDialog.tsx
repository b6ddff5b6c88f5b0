import type { ReactNode } from 'react';
import { Button } from '../../components/Button.tsx';
import { Warnings } from '../../components/Callout.tsx';
import { Dialog } from '../../components/Dialog.tsx';

interface Props {
  concerns: string[];
  onStart(): void;
  onClose(): void;
}

export function ConcernsDialog({ concerns, onStart, onClose }: Props): ReactNode {
  return (
    <Dialog title="Start all the same?" onClose={onClose}>
      <Warnings warnings={concerns} />
      <p>A visit cannot be repeated once the participant has heard the situations.</p>
      <footer>
        <Button look="primary" onClick={onClose}>
          Go back and fix it
        </Button>
        <Button
          onClick={() => {
            onClose();
            onStart();
          }}
        >
          Start anyway
        </Button>
      </footer>
    </Dialog>
  );
}
