import { readFileSync } from 'node:fs';
import { expect, test } from './editor.ts';

const PASSES = [0.6, 0.2, 0.95, 0.7];

/** The tutorial's model, enumerated. Ann takes art and law, and Bob takes law. */
function chance(event, given = () => true) {
  let [both, total] = [0, 0];
  for (let code = 0; code < 256; code++) {
    const [ann, bob, art, law, annArt, annLaw, bobLaw, graduates] = [...Array(8).keys()].map((i) => (code >> i) & 1);
    const world = { ann, law, bobLaw, graduates };
    const p = [
      [ann, 0.6],
      [bob, 0.6],
      [art, 0.3],
      [law, 0.3],
      [annArt, PASSES[2 * ann + art]],
      [annLaw, PASSES[2 * ann + law]],
      [bobLaw, PASSES[2 * bob + law]],
      [graduates, annArt && annLaw ? 0.95 : 0.1],
    ].reduce((product, [holds, yes]) => product * (holds ? yes : 1 - yes), Number(given(world)));
    total += p;
    both += event(world) ? p : 0;
  }
  return both / total;
}

test('the tutorial can be followed, and its numbers are right', async ({ editor, page }) => {
  await editor.newModel();
  await editor.draw('Entity', { x: 290, y: 90 }, 'Student');
  await editor.draw('Entity', { x: 850, y: 90 }, 'Course');
  await editor.draw('Relationship', { x: 570, y: 90 }, 'takes');
  await editor.connect('takes', 'Student');
  await editor.connect('takes', 'Course');
  await editor.draw('Attribute', { x: 290, y: 140 }, 'able');
  await editor.fillGrid(['0.4', '0.6']);
  await editor.draw('Attribute', { x: 850, y: 140 }, 'hard');
  await editor.fillGrid(['0.7', '0.3']);
  await editor.draw('Attribute', { x: 570, y: 140 }, 'passed');
  await editor.connect('Student.able', 'takes.passed');
  await editor.connect('Course.hard', 'takes.passed');
  await editor.fillGrid(PASSES.flatMap((p) => [(1 - p).toFixed(2), String(p)]));

  await editor.title('Student').click();
  await page.keyboard.press('a');
  await expect(editor.field('New name')).toBeFocused();
  await page.keyboard.type('graduates\n');
  await editor.connect('takes.passed', 'Student.graduates');
  await editor.field('Aggregator').selectOption({ label: 'MIN: the lowest' });
  await editor.fillGrid(['0.9', '0.1', '0.05', '0.95']);

  await editor.tab('Data');
  for (const [table, count, texts] of [
    ['Student', 2, ['Ann', '', '', 'Bob']],
    ['Course', 2, ['art', '', 'law']],
    ['takes', 3, ['Ann', 'art', '', 'Ann', 'law', '', 'Bob', 'law']],
  ]) {
    await editor.tab(table);
    for (let i = 0; i < count; i++) await editor.button('Add a row').click();
    await editor.fillGrid(texts, '.data-view');
  }

  await editor.tab('Objects');
  const tutorial = readFileSync('docs/tutorial.md', 'utf8');
  const checkAll = async (given) => {
    for (const [variable, part] of [
      ['Student[Ann].able', 'ann'],
      ['Course[law].hard', 'law'],
      ['takes[Bob,law].passed', 'bobLaw'],
    ]) {
      const expected = chance((world) => world[part], given);
      await editor.expectChance(variable, 'yes', expected);
      expect.soft(tutorial).toContain(`${(100 * expected).toFixed(1)}%`);
    }
  };
  await checkAll();
  await editor.bar('Student[Ann].graduates', 'no').click();
  await checkAll((world) => !world.graduates);
});
