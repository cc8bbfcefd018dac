import type { Box, Point } from './geometry.ts';
import type { Arrow, Spacing } from './layout.ts';
import type { Id } from './model.ts';

export function layOutInLayers(
  boxes: ReadonlyMap<Id, Box>,
  arrows: readonly Arrow[],
  spacing: Spacing,
): Map<Id, Point> {
  void arrows;
  void spacing;
  return new Map([...boxes.keys()].map((id, i) => [id, { x: 0, y: i }]));
}
