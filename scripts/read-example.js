import { readPrm } from '../src/formats/prm/read.ts';
import { projectOf } from '../src/formats/project.ts';
import { parseXml } from '../src/formats/text/xml.ts';
import { modelToJson } from '../src/model/json.ts';

export const readExample = (xml) => modelToJson(readPrm(parseXml(xml), projectOf('', [])).model);
