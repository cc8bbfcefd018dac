import { heldState } from '../../model/edits/findings.ts';
import type { Attribute } from '../../model/model.ts';
import { schemaOf } from '../../model/schema.ts';
import { currentModel } from '../../store/document.ts';
import { download, fileStem } from '../../store/download.ts';
import { complain } from '../../store/notices.ts';
import { readingOf, shownObject } from '../../store/readings.ts';
import { canvas } from '../canvas/control.ts';
import { objectCaption } from '../cards/ClassNode.tsx';
import { shownGround } from '../objects/ObjectsView.tsx';

/** Browsers refuse to draw a larger bitmap. */
const MOST_PIXELS_A_SIDE = 8192;

/** The whole of the diagram on show, or else of the Model view. */
export async function exportPicture(type: 'svg' | 'png'): Promise<void> {
  const { writeSvg } = await import('../../formats/pictures/svg.ts');
  const ground = shownGround.current;
  const barsOf = (card: Attribute): { probabilities?: ArrayLike<number>; isObserved: boolean } => {
    const attribute = schemaOf(currentModel()).attribute(ground?.cards[card.id].attribute ?? card.id);
    const reading = readingOf(attribute, ground?.cards[card.id].object ?? shownObject(attribute.classId));
    return {
      probabilities: reading.isCurrent ? reading.probabilities : undefined,
      isObserved: heldState(reading) !== undefined,
    };
  };
  const { svg, width, height } = writeSvg(
    { ...(canvas.current?.model ?? currentModel()), name: currentModel().name },
    {
      barsOf,
      captionOf: (classId) => (ground ? '' : objectCaption(classId)),
    },
  );
  const name = `${fileStem(currentModel().name)}.${type}`;
  const picture = new Blob([svg], { type: 'image/svg+xml' });
  if (type === 'svg') return download(name, picture);

  const image = Object.assign(new Image(), { src: URL.createObjectURL(picture) });
  try {
    await image.decode();
    const scale = Math.min(2, MOST_PIXELS_A_SIDE / Math.max(width, height));
    const bitmap = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
    bitmap.getContext('2d')!.drawImage(image, 0, 0, bitmap.width, bitmap.height);
    download(name, await bitmap.convertToBlob());
  } catch {
    complain('The browser could not draw the picture. Export it as SVG instead.');
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
