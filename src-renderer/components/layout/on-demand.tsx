import { useEffect, type ComponentType, type ReactNode } from 'react';
import { attempt } from '../../state/notices.ts';
import { createStore, useStore } from '../../store.ts';

/**
 * A component whose code is loaded when it is first drawn. React's `lazy` would leave the screen blank for 300 ms
 * however fast that is, and would take the window down with it if the link is lost.
 */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): ComponentType<Props> {
  const loaded = createStore<{ View: ComponentType<Props> } | null>(null);
  return function OnDemand(props: Props): ReactNode {
    const found = useStore(loaded);
    useEffect(() => {
      if (!loaded.get()) attempt(load().then((View) => loaded.set({ View })));
    }, []);
    return found && <found.View {...props} />;
  };
}
