import { expect, test } from 'vitest';
import { example, idOf } from '../../test/files.ts';
import { quietly, replaceAttribute } from '../model/edits/basics.ts';
import { setCardinality } from '../model/edits/structure.ts';
import { makeRoom } from './adding.ts';
import { boxesIn, hasLayout, overlaps } from './geometry.ts';
import { layOut } from './layout.ts';

function overlapsIn(model, owner) {
  const boxes = [...boxesIn(model, owner).values()];
  return boxes.filter((a) => boxes.some((b) => a !== b && overlaps(a, b))).length;
}

test('cards that grow push their neighbours away', async () => {
  const before = layOut(await example('car'));
  const grown = before.attributes.reduce(
    (model, attribute) => replaceAttribute(model, { ...attribute, states: [...'abcdefghij'] }),
    before,
  );
  expect(overlapsIn(grown, null)).toBeGreaterThan(0);
  expect(overlapsIn(makeRoom(before, grown), null)).toBe(0);
});

test('the card that an uncertain relationship gains is given a free place', async () => {
  const before = layOut(await example('school'));
  const takes = idOf(before, 'takes');
  const after = makeRoom(before, setCardinality(before, takes, 'n:k', 1, quietly));
  expect([after.attributes.length - before.attributes.length, hasLayout(after), overlapsIn(after, takes)]).toEqual([
    1,
    true,
    0,
  ]);
});
