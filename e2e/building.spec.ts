import { Editor, expect, test } from './editor.ts';
import { expectPosterior, GARDEN } from './garden.ts';

test('a model is drawn, filled in, given data, asked, exported and imported', async ({ editor, page, browser }) => {
  await editor.newModel();
  await editor.draw('Entity', { x: 300, y: 110 }, 'Student');
  await editor.draw('Entity', { x: 840, y: 110 }, 'Course');
  await editor.draw('Relationship', { x: 570, y: 260 }, 'takes');
  await editor.connect('takes', 'Student');
  await editor.connect('takes', 'Course');
  await editor.draw('Attribute', { x: 300, y: 160 }, 'tired');
  await editor.draw('Attribute', { x: 840, y: 160 }, 'hard');
  await editor.expectChance('Course[1].hard', 'yes', 0.5);
  await expect(editor.node('Course')).toContainText('sample 1');
  await editor.fillGrid(['0.7', '30%']);

  await editor.connect('Course.hard', 'Student.tired');
  await expect(page.getByRole('complementary', { name: 'Inspector' })).toContainText(
    'hard of the courses this student takes',
  );
  await expect(page.locator('.route-label', { hasText: 'MODE' })).toBeVisible();
  await editor.field('Aggregator').selectOption({ label: 'MAX: the highest' });
  await editor.fillGrid(['0.9', '0.1', '0,2', '4/5']);

  await editor.tab('Data');
  const addRows = async (table, count, texts) => {
    await editor.tab(table);
    for (let i = 0; i < count; i++) await editor.button('Add a row').click();
    await editor.fillGrid(texts, '.data-view');
  };
  await addRows('Student', 1, ['ann']);
  await addRows('Course', 3, ['art', '', 'law', '', 'maths']);
  await addRows('takes', 2, ['ann', 'art', 'ann']);
  await editor.cell(1, 1, '.data-view').dblclick();
  await page.getByRole('option', { name: 'maths' }).click();
  await expect(editor.gridTexts('.data-view')).toContainText(['ann', 'art', 'ann', 'maths']);

  await editor.tab('Model');
  await editor.bar('Student[ann].tired', 'yes').click();
  const tired = 0.49 * 0.1 + 0.51 * 0.8;
  await editor.expectChance('Course[art].hard', 'yes', (0.3 * 0.8) / tired);
  await editor.choose(/Object shown for Course/, 'Average of all 3');
  await editor.expectChance('Course.hard', 'yes', ((2 * 0.3 * 0.8) / tired + 0.3) / 3);
  await editor.choose(/Object shown for Course/, 'art');
  await editor.tab('Evidence');
  await expect(page.getByLabel('Findings', { exact: true })).toHaveText('Student[ann].tired = yes');
  await expect(page.getByText('P(evidence) = 0.457')).toBeVisible();

  const [bars, xml] = [await editor.bars(), await editor.export('Relata XML')];
  const clean = await new Editor(await (await browser.newContext()).newPage()).visit(page.url());
  await clean.open({ 'mine.prm.xml': xml }, 'Untitled');
  expect(await clean.bars()).toEqual(bars);
  expect(String(await clean.export('Relata XML'))).toBe(String(xml));

  await editor.bar('Student[ann].tired', 'yes').click();
  await editor.expectChance('Course[art].hard', 'yes', 0.3);
  while (await editor.button(/^Undo/).isEnabled()) await page.keyboard.press('Control+z');
  await expect(page.getByText('An empty canvas')).toBeVisible();
  while (await editor.button(/^Redo/).isEnabled()) await page.keyboard.press('Control+Shift+z');
  await editor.expectChance('Student[ann].tired', 'yes', tired);
});

test('every example opens with bars that answer a click, in both views', async ({ editor, page }) => {
  for (const title of ['A car', 'Machines', 'Pedigree', 'Which supplier', 'School']) {
    await editor.example(title);
    for (const view of ['Model', 'Objects']) {
      await editor.tab(view);
      const bar = page.locator('.card:not([data-evidence]) [data-probability]').first();
      const [variable, state, before] = await Promise.all(
        ['variable', 'state', 'probability'].map((key) => bar.getAttribute(`data-${key}`)),
      );
      await bar.click();
      await editor.expectChance(variable, state, 1);
      await editor.bar(variable, state).click();
      await editor.expectChance(variable, state, Number(before));
    }
  }
});

test('a late answer never stands for a newer question, and a bar out of date has no number', async ({
  editor,
  page,
}) => {
  await editor.open({ garden: GARDEN }, 'garden');
  const numbersLeft = await page.evaluate(() =>
    ['rain', 'hose', 'slip', 'rain', 'hose'].map((name) => {
      document.querySelector(`[data-variable=${name}][data-state="1"]`).click();
      return document.querySelectorAll('[data-probability]').length;
    }),
  );
  expect(numbersLeft).toEqual([0, 0, 0, 0, 0]);
  await expectPosterior(editor, 'rain', (w) => w.slip);
});

test('a bad file is refused with its line, and a good one can be dropped', async ({ editor, page }) => {
  const bars = await editor.bars();
  await editor.open({
    'bad.bif': 'network x {}\nvariable a { type discrete [2] { u, v }; }\nprobability (a) { table 0.5 half; }',
  });
  await expect(page.getByRole('alert')).toContainText('bad.bif, line 3: expected a number but found "half"');
  expect(await editor.bars()).toEqual(bars);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'garden.xml'));
    return transfer;
  }, GARDEN);
  await page.dispatchEvent('.stage', 'drop', { dataTransfer });
  await expectPosterior(editor, 'wet');
});

test('the inspector edits states without moving a posterior, and says what a removal did', async ({ editor, page }) => {
  await editor.open({ garden: GARDEN }, 'garden');
  await editor.title('rain').click();
  await editor.type('State 2', 'pours');
  await editor.button('Add a state').click();
  await editor.button('Move pours up').click();
  await expect(editor.node('rain').locator('.bar-label')).toHaveText(['pours', '0', 'state3']);
  await editor.expectChance('rain', 'state3', 0);
  await expectPosterior(editor, 'wet');
  await editor.type('Name', 'hose');
  await expect(page.getByRole('alert')).toContainText('already is an attribute');
  await editor.button('Remove season').click();
  await expect(page.getByLabel('Notices')).toContainText('Averaged the rows of rain over season');
  await editor.expectChance('rain', 'pours', 0.45);
});

test('an import report goes with its model', async ({ editor, page }) => {
  await editor.open({ 'choice.net': 'net {} decision go { states = ("yes" "no"); }' }, 'choice');
  await expect(page.getByLabel('Notices')).toContainText('Decision nodes open as uniform variables');
  await editor.example('School');
  await expect(page.getByLabel('Notices')).toBeEmpty();
});
