import { useEffect, useState } from 'react';
import { overlaps, type Box } from '../../diagram/geometry.ts';
import type { Attribute, Id } from '../../model/model.ts';
import { statesOf } from '../../model/schema.ts';
import type { Camera } from './camera.ts';
import { ZOOM } from './viewport.ts';

/** Up to this many cards, all are in the page all the time. */
const MOST_ALWAYS_MOUNTED = 120;
/** A model with few cards but more bars than this still enters the page over several frames. */
const MOST_BARS_AT_ONCE = 250;
const BARS_PER_FRAME = 70;
const REMOVALS_PER_FRAME = 40;

/**
 * Of a large model, the cards that are real elements: those in sight, when close enough to read. They come and go a
 * few per frame, so that no frame is long. Undefined means all.
 */
export function useMounted(
  cards: readonly Attribute[],
  boxes: ReadonlyMap<Id, Box>,
  camera: Camera,
): ReadonlySet<Id> | undefined {
  const isLarge = cards.length > MOST_ALWAYS_MOUNTED;
  const [mounted, setMounted] = useState<ReadonlySet<Id>>(new Set());
  const [isEntering, setEntering] = useState(
    () => cards.reduce((sum, card) => sum + statesOf(card).length, 0) > MOST_BARS_AT_ONCE,
  );
  const isPartial = isLarge || isEntering;
  useEffect(() => {
    if (!isPartial) return;
    return camera.onFrames(() => {
      const [box, { zoom }] = [camera.visible, camera.viewport];
      const isWanted = (id: Id, margin: number): boolean =>
        !isLarge || (zoom >= ZOOM.detailed && boxes.has(id) && overlaps(boxes.get(id)!, box, margin));
      const leaving = [...mounted].filter((id) => !isWanted(id, 160)).slice(0, REMOVALS_PER_FRAME);
      let bars = 0;
      const coming = cards.filter((card) => {
        const { length } = statesOf(card);
        return !mounted.has(card.id) && isWanted(card.id, 0) && (bars += 2 + length) - length <= BARS_PER_FRAME;
      });
      if (leaving.length + coming.length > 0)
        setMounted(new Set([...[...mounted].filter((id) => !leaving.includes(id)), ...coming.map(({ id }) => id)]));
      else setEntering(false);
    });
  }, [isLarge, isPartial, cards, boxes, mounted, camera]);
  return isPartial ? mounted : undefined;
}
