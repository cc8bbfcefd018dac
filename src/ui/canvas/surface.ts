import type { Size } from '../../diagram/geometry.ts';

/** Sizes and clears a `<canvas>`, and gives its context in CSS pixels with a reader of the theme's colours. */
export function prepareSurface(
  element: HTMLCanvasElement,
  { width, height }: Size,
): { context: CanvasRenderingContext2D; colour(name: string): string } {
  const [pixelsWide, pixelsHigh] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (element.width !== pixelsWide || element.height !== pixelsHigh)
    Object.assign(element, { width: pixelsWide, height: pixelsHigh });
  const context = element.getContext('2d')!;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  const style = getComputedStyle(document.documentElement);
  return { context, colour: (name) => style.getPropertyValue(`--${name}`) };
}
