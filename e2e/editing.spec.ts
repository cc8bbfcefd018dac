import AxeBuilder from '@axe-core/playwright';
import { Editor, expect, test } from './editor.ts';
import { expectPosterior, GARDEN } from './garden.ts';

const leftOf = async (locator) => Math.round((await locator.boundingBox()).x);

test('a box selects, and the selection is moved, aligned, duplicated, deleted and laid out', async ({
  editor,
  page,
}) => {
  await editor.example('A car');
  const names = ['battery_age', 'alternator'];
  const boxes = () => Promise.all(names.map((name) => editor.node(name).boundingBox()));
  let [first, second] = await boxes();
  await editor.drag(
    { x: second.x + second.width + 30, y: first.y + first.height + 12 },
    { x: first.x - 10, y: first.y - 10 },
  );
  await expect(page.getByRole('heading', { name: '2 selected' })).toBeVisible();
  // A drag near the border pans the canvas.
  [first, second] = await boxes();
  await editor.drag(editor.title('alternator'), { x: second.x + 300, y: second.y + 14 });
  expect((await leftOf(editor.node('battery_age'))) - first.x).toBeCloseTo(
    (await leftOf(editor.node('alternator'))) - second.x,
    -0.5,
  );
  expect(await leftOf(editor.node('battery_age'))).toBeGreaterThan(first.x + 100);
  await page.keyboard.press('Control+z');
  await expect.poll(() => leftOf(editor.node('battery_age'))).toBe(Math.round(first.x));

  await editor.title('lights').click();
  await editor.title('battery').click({ modifiers: ['Shift'] });
  await editor.menu('Edit', 'Align', 'Left');
  await expect.poll(async () => (await leftOf(editor.node('battery'))) - (await leftOf(editor.node('lights')))).toBe(0);
  await page.keyboard.press('Control+d');
  await editor.expectChance('battery2', 'flat', (0.01 + 0.4 + 0.07 + 0.65) / 4);
  await page.keyboard.press('Delete');
  await expect(page.locator('.card')).toHaveCount(8);
  await editor.menu('Edit', 'Lay out automatically');
  await expect(editor.button(/^Undo/)).toHaveAccessibleName('Undo: Lay out');
});

test('a copy is pasted into another tab', async ({ editor, page, context }) => {
  await editor.open({ garden: GARDEN }, 'garden');
  await editor.title('wet').click();
  await page.keyboard.press('Control+a');
  await page.keyboard.press('Control+c');
  const other = await new Editor(await context.newPage()).visit();
  await other.newModel();
  await other.page.keyboard.press('Control+v');
  await expectPosterior(other, 'slip');
});

test('notes, collapsing, renaming in place and dropping a card into a class', async ({ editor, page }) => {
  await page.mouse.click(300, 600, { button: 'right' });
  await editor.pick('Add note here');
  await editor.field('Note').pressSequentially('Ask the head');
  await editor.title('budget').dblclick();
  await page.keyboard.type('funds\n');
  await expect(page.locator('.note')).toHaveText('Ask the head');
  await editor.node('Student').hover({ position: { x: 10, y: 60 } });
  await editor.button('Collapse Student').click();
  await expect(editor.node('Student.ability')).toHaveCount(0);
  await expect(page.getByLabel('Dependency from Student to takes.grade')).toBeAttached();
  await editor.drag(editor.title('funds'), editor.title('Course.difficulty'));
  await expect(editor.bar('Course[algebra].funds', 'tight')).toHaveAttribute('data-probability', /^0\./);
});

test('a network is built, filled in and asked by keyboard alone', async ({ editor, page }) => {
  const { keyboard } = page;
  const tabTo = async (target) => {
    for (let i = 0; i < 120 && !(await target.evaluate((element) => element === document.activeElement)); i++)
      await keyboard.press('Tab');
    await expect(target).toBeFocused();
  };
  await keyboard.press('Control+k');
  await keyboard.type('new model\n');
  await expect(page.getByText('An empty canvas')).toBeVisible();
  for (const name of ['cause', 'effect']) {
    await keyboard.press('a');
    await expect(editor.field('New name')).toBeFocused();
    await keyboard.type(`${name}\n`);
  }
  await tabTo(editor.button('Add a parent'));
  await keyboard.press('Enter');
  await keyboard.type('cause\n');
  await tabTo(page.getByRole('grid'));
  for (const text of ['0.9', '0.1', '0.3', '0.7']) await keyboard.type(text).then(() => keyboard.press('Tab'));
  await tabTo(editor.bar('effect', 'yes'));
  await keyboard.press('Enter');
  await editor.expectChance('cause', 'yes', 0.875);
  await keyboard.press('Control+f');
  await keyboard.type('cau\n');
  await expect(editor.field('Name')).toHaveValue('cause');
  const before = await leftOf(editor.node('cause'));
  await tabTo(editor.node('cause'));
  await keyboard.press('ArrowRight');
  await expect.poll(() => leftOf(editor.node('cause'))).toBeGreaterThan(before);
  await keyboard.press('?');
  await expect(page.getByRole('dialog')).toContainText('DuplicateCtrl+D');
});

test('a large model keeps only the cards in sight in the page, and finds any by name', async ({ editor, page }) => {
  const names = Array.from({ length: 600 }, (_, i) => `v${i}`);
  const tables = names
    .slice(1)
    .map((name, i) => `probability (${name} | ${names[i >> 1]}) { (a) 0.9 0.1; (b) 0.2 0.8; }`);
  await editor.open(
    {
      'tree.bif': `network tree {} ${names.map((name) => `variable ${name} { type discrete [2] { a, b }; }`).join('')} ${tables.join('')}`,
    },
    'tree',
  );
  await expect(page.locator('[data-probability]').first()).toBeVisible();
  await expect(page.getByRole('img', { name: 'Minimap' })).toBeVisible();
  await editor.button('Zoom to fit').click();
  await expect(page.locator('.card')).toHaveCount(0);
  await editor.type('Find by name', 'v1');
  await editor.expectChance('v1', 'a', 0.55);
  await expect(editor.node('v1')).toBeInViewport();
  expect(await page.locator('.card').count()).toBeLessThan(80);
});

for (const colorScheme of ['light', 'dark']) {
  test(`the ${colorScheme} theme passes axe, and nothing spills out of 1280 by 720`, async ({ editor, page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    const audit = async (ready) => {
      await expect(ready).toBeVisible();
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`),
      ).toEqual([]);
      expect(
        await page.evaluate(
          () =>
            [...document.querySelectorAll('html, .top-bar, .panel-body, .toolbar')].filter(
              (element) => element.scrollWidth > element.clientWidth,
            ).length,
        ),
      ).toBe(0);
    };
    await editor.bar('Student[Ana].award', 'yes').click();
    await editor.title('takes.grade').click();
    await audit(page.locator('[data-relation=blanket]').first());
    await editor.button('Analyse').click();
    await audit(page.locator('.rank').first());
    await editor.tab('Data');
    await audit(page.locator('.is-guess').first());
    await editor.button('Learn…').click();
    await audit(page.getByRole('dialog'));
    await page.keyboard.press('Escape');
    await editor.tab('Engine');
    await editor.tab('Evidence');
    await audit(page.locator('.clique').first());
    await editor.tab('Objects');
    await editor.button('File').click();
    await audit(page.getByRole('menu'));
  });
}
