import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FORMATS } from '../src/formats/formats.ts';
import { FEATURES } from '../src/formats/keeps.ts';

const page = readFileSync(new URL('formats.md', import.meta.url), 'utf8');
const row = (cells) => `| ${cells.join(' | ')} |`.replace('|  |', '| |');
const table = ([head, ...rows]) => [head, head.map(() => '---'), ...rows].map(row).join('\n');
const tableUnder = (heading) => /^\|[^]*?(?=\n\n)/m.exec(page.slice(page.indexOf(`## ${heading}\n`)))[0];

test('the table of extensions is what the descriptors say', () => {
  const spelt = (extensions) => extensions.map((extension) => `\`.${extension}\``).join(', ');
  const rows = [...new Set(Object.values(FORMATS).map(({ name }) => name))].map((name) => {
    const entries = Object.entries(FORMATS).filter(([, format]) => format.name === name);
    const [, reader] = entries.find(([, format]) => format.read ?? format.holdsTables) ?? [];
    const written = entries.filter(([, format]) => format.write).map(([id]) => id);
    return [name, reader ? spelt(reader.extensions ?? []) || 'by content' : 'no', spelt(written) || 'no'];
  });
  expect(tableUnder('Extensions')).toBe(table([['Format', 'Read', 'Written as'], ...rows]));
});

test('the table of what each format keeps is what the descriptors say', () => {
  const formats = Object.values(FORMATS).filter(({ keeps }) => keeps);
  const rows = Object.entries(FEATURES).map(([key, { title }]) => [title, ...formats.map(({ keeps }) => keeps[key])]);
  expect(tableUnder('What each format keeps')).toBe(table([['', ...formats.map(({ name }) => name)], ...rows]));
});
