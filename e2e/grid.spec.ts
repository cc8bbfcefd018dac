import { expect, test } from './editor.ts';
import { GARDEN } from './garden.ts';

test.beforeEach(async ({ editor }) => {
  await editor.open({ garden: GARDEN }, 'garden');
  await editor.title('wet').click();
});

const rows = (text) => text.split(' ');

test('a cell that is no probability is refused in place, and sums are shown', async ({ editor, page }) => {
  await editor.cell(0, 0).click();
  await page.keyboard.type('1.5\n');
  await expect(page.getByRole('alert')).toContainText('"1.5" is no probability');
  await expect(editor.field('Cell')).toHaveValue('1.5');
  await page.keyboard.press('Escape');
  await page.keyboard.type('0.3\n');
  await expect(page.locator('.is-after .is-bad')).toHaveText('0.4');
  await expect(editor.cell(1, 0)).toHaveClass(/is-active/);
  await editor.button('Normalise').click();
  await expect(editor.gridTexts()).toHaveText(rows('0.75 0.25 0.2 0.8 0.3 0.7 0 1'));
});

test('ranges are copied, pasted from a spreadsheet and filled', async ({ editor, page }) => {
  const paste = async (text) => {
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await page.keyboard.press('Control+v');
  };
  await editor.drag(editor.cell(0, 0), editor.cell(1, 1));
  await page.keyboard.press('Control+c');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('0.9\t0.1\n0.2\t0.8');
  await editor.cell(2, 0).click();
  await paste('0,25\t0,75\r\n40%\t60,0 %\r\n');
  await expect(editor.gridTexts()).toHaveText(rows('0.9 0.1 0.2 0.8 0.25 0.75 0.4 0.6'));
  await paste('0.1\tx');
  await paste('0.1\t0.2\t0.7');
  await expect(page.getByRole('alert')).toHaveText([/"x" is no probability/, /does not fit/]);

  await editor.cell(0, 0).click();
  await page.keyboard.press('Shift+ArrowDown');
  await page.keyboard.press('Shift+ArrowDown');
  await page.keyboard.press('Control+d');
  await editor.drag(editor.cell(0, 1), editor.cell(2, 1));
  await editor.button('Complement').click();
  await editor.cell(3, 0).click();
  await editor.button('Uniform').click();
  await expect(editor.gridTexts()).toHaveText(rows('0.9 0.1 0.9 0.1 0.9 0.1 0.5 0.5'));
  await editor.drag(editor.cell(0, 0), editor.cell(3, 0));
  await editor.button('Random').click();
  await expect(editor.gridTexts()).not.toHaveText(rows('0.9 0.1 0.9 0.1 0.9 0.1 0.5 0.5'));
  await expect(page.locator('.is-after [role=gridcell]')).toHaveText(rows('1 1 1 1'));
});

test('parents and states are dragged into a new order, and rows are filtered', async ({ editor, page }) => {
  const bars = await editor.bars();
  const header = (name) => page.getByRole('columnheader').getByText(name, { exact: true }).first();
  await editor.drag(header('hose'), header('rain'));
  await expect(editor.gridTexts()).toHaveText(rows('0.9 0.1 0.3 0.7 0.2 0.8 0 1'));
  await editor.drag(
    page.locator('[role=columnheader].is-free').last(),
    page.locator('[role=columnheader].is-free').first(),
  );
  await expect(editor.gridTexts()).toHaveText(rows('0.1 0.9 0.7 0.3 0.8 0.2 1 0'));
  expect(await editor.bars()).toEqual(bars);
  await editor.field('Filter by rain').selectOption({ label: '1' });
  await editor.fillGrid(['0.6', '0.4']);
  await editor.field('Filter by rain').selectOption({ label: 'All states' });
  await expect(editor.gridTexts()).toHaveText(rows('0.1 0.9 0.6 0.4 0.8 0.2 1 0'));
});

test('noisy-OR and deterministic tables are edited by their few parameters', async ({ editor, page }) => {
  await editor.field('Form of the CPD').selectOption({ label: 'Deterministic' });
  await editor.fillGrid(['0', '0', '0', '1']);
  await editor.expectChance('wet', '1', 0.45 * 0.4);
  await editor.field('Form of the CPD').selectOption({ label: 'Noisy-OR' });
  await expect(page.getByLabel('Notices')).toContainText('its states rank 1 < 0');
  await editor.expectChance('wet', '1', 0.45 * 0.4);
  await editor.button('1 < 0').click();
  await editor.fillGrid(rows('1 0 0.2 0.8 1 0 0.3 0.7 0.9 0.1'));
  await editor.expectChance('wet', '1', 1 - 0.9 * (1 - 0.45 * 0.8) * (1 - 0.4 * 0.7));
});

test('a table of 280,000 cells draws only what is in sight, and its last cell can be edited', async ({
  editor,
  page,
}) => {
  const variable = (name, size) => `variable ${name} { type discrete [${size}] { ${[...new Array(size).keys()]} }; }`;
  await editor.open(
    {
      'big.bif': `network big {} ${variable('a', 100)} ${variable('b', 28)} ${variable('c', 100)} probability (c | a, b) { default 1 ${'0 '.repeat(99)}; }`,
    },
    'big',
  );
  await editor.title('c').click();
  await editor.cell(0, 0).click();
  await page.keyboard.press('Control+End');
  await expect(editor.cell(2799, 99)).toBeVisible();
  await page.keyboard.type('1\n');
  await editor.expectChance('c', '99', 0.5 / 2800, 12);
  expect(await editor.gridTexts().count()).toBeLessThan(300);
});
