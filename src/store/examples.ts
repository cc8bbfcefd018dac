import { modelFromJson } from '../model/json.ts';
import { switchTo } from './saving/autosave.ts';

export const EXAMPLES = [
  { file: 'school', title: 'School', summary: 'Students take courses. Grades tell of both, and add up to an award.' },
  { file: 'car', title: 'A car that will not start', summary: 'A plain diagnostic network, with a noisy-OR.' },
  {
    file: 'machines',
    title: 'Machines at sites',
    summary: 'A foreign key, a measured number, and a count of failures.',
  },
  { file: 'pedigree', title: 'Pedigree', summary: 'A recessive trait: each genotype depends on those of the parents.' },
  {
    file: 'suppliers',
    title: 'Which supplier?',
    summary: 'An uncertain link: nobody noted where each batch came from.',
  },
] as const;

// The build reads them, which spares the first visit the XML reader.
const sources = import.meta.glob<string>('../../examples/*.prm.xml', { query: '?model', import: 'default' });

export async function openExample(file: (typeof EXAMPLES)[number]['file']): Promise<boolean> {
  return switchTo(modelFromJson(await sources[`../../examples/${file}.prm.xml`]())!, 'example');
}
