import { gzipSync } from 'node:zlib';
import { expect, test } from './editor.ts';

const NETICA = `bnet Rainfall { node rain { discrete = FALSE; levels = (0, 0, 5, 40); probs = (0.6, 0.3, 0.1); }; };`;

test('a gzip file of several members opens, and its point state survives an edit of the ticks', async ({ editor }) => {
  const members = [NETICA.slice(0, 40), NETICA.slice(40)].map((part) => gzipSync(part));
  await editor.open({ 'rain.dne.gz': Buffer.concat(members) }, 'Rainfall');
  await editor.expectChance('rain', '0', 0.6);
  await editor.title('rain').click();
  await expect(editor.field('Ticks')).toHaveValue('0, 0, 5, 40');
  await editor.type('Ticks', '0, 0, 8, inf');
  await editor.expectChance('rain', '(0, 8)', 0.3);
});
