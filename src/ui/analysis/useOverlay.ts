import { useEffect } from 'react';
import { useOverlays, type Overlays } from '../../store/overlays.ts';

/** Draws something on the cards for as long as the calling component is on show. */
export function useOverlay<Name extends keyof Overlays>(name: Name, value: Overlays[Name]): void {
  useEffect(() => {
    if (!value) return;
    useOverlays.setState({ [name]: value });
    return () => useOverlays.setState({ [name]: undefined });
  }, [name, value]);
}
