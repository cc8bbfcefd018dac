import { InputError } from '../../engine/error.ts';
import { inFile } from '../errors.ts';
import { decodeText } from '../text/decode.ts';
import { attributeOf, parseXml, required, type XmlElement } from '../text/xml.ts';

/** The databases that a data-interface file names. */
export function readDatasets(path: string, bytes: Uint8Array): string[] {
  const datasets = (element: XmlElement): XmlElement[] =>
    element.name.toLowerCase() === 'dataset' ? [element] : element.children.flatMap(datasets);
  return inFile(path, () =>
    datasets(parseXml(decodeText(bytes).text)).map((dataset) => {
      const type = attributeOf(dataset, 'type') ?? 'SQLite';
      if (type.toLowerCase() !== 'sqlite')
        throw new InputError(`A dataset is of type "${type}", and only SQLite can be read.`);
      return required(dataset, 'path');
    }),
  );
}
