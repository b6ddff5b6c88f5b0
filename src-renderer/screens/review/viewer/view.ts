// How Review shows traces, kept from one session to the next.
import type { MontageName } from '../../../../src-shared/signal/derivations.ts';
import { chooseScale, display, ROW_HEIGHTS_UV } from '../../../plots/display.ts';
import { createStore } from '../../../store.ts';

export interface View {
  montage: MontageName;
  isNegativeUp: boolean;
  pageSec: number;
  hasLanes: boolean;
}

export const view = createStore<View>({
  montage: 'recorded',
  isNegativeUp: false,
  pageSec: 10,
  hasLanes: true,
});

export function changeView(changes: Partial<View>): void {
  view.set({ ...view.get(), ...changes });
}

/** A positive step makes the traces smaller. */
export function rescale(by: number): void {
  const { rowUv } = display.get();
  chooseScale(ROW_HEIGHTS_UV[ROW_HEIGHTS_UV.indexOf(rowUv) + by] ?? rowUv);
}
