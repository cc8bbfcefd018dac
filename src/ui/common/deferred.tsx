import { useEffect, useState, type ComponentType, type ReactElement } from 'react';

const loaders: (() => Promise<unknown>)[] = [];

// The first screen needs none of these parts. They are fetched at the first sign of use, before any is asked for.
const preloading = new AbortController();
for (const type of ['pointerdown', 'keydown']) {
  const preload = (): void => {
    preloading.abort();
    for (const load of loaders) load().catch(() => {});
  };
  window.addEventListener(type, preload, { capture: true, signal: preloading.signal });
}

/** A component whose code is loaded on demand. `React.lazy` would hold it back for 300 ms even when it is at hand. */
export function deferred<Props extends object>(
  fetchComponent: () => Promise<ComponentType<Props>>,
): ComponentType<Props> {
  let Loaded: ComponentType<Props> | undefined;
  const load = async (): Promise<void> => void (Loaded ??= await fetchComponent());
  loaders.push(load);
  return function Deferred(props: Props): ReactElement | null {
    const [outcome, setOutcome] = useState<{ error?: Error }>();
    useEffect(
      () =>
        void load().then(
          () => setOutcome({}),
          (error: Error) => setOutcome({ error }),
        ),
      [],
    );
    if (outcome?.error) throw outcome.error;
    return Loaded ? <Loaded {...props} /> : null;
  };
}
