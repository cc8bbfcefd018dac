import { readFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';

export { expect };

/** Drives the page as a person does: with the mouse and the keyboard. */
export class Editor {
  constructor(page) {
    this.page = page;
  }

  async visit(path = '/') {
    await this.page.goto(path);
    await this.page.locator('.diagram').waitFor();
    await this.settled();
    return this;
  }

  async settled() {
    await expect(this.page.getByLabel('Status')).toHaveText(/^exact|^no answer|^estimate.*(s|converged)$/);
  }

  button = (name, within = this.page) => within.getByRole('button', { name, exact: typeof name === 'string' });
  field = (name) => this.page.getByLabel(name, { exact: true }).and(this.page.locator('input, select, textarea'));
  node = (name) =>
    this.page.locator(
      ['Attribute', 'Entity', 'Relationship']
        .map((kind) => `.react-flow__node[aria-label=${JSON.stringify(`${kind} ${name}`)}]`)
        .join(),
    );
  title = (name) => this.node(name).locator('.node-name');
  bar = (variable, state) =>
    this.page.locator(`button[data-variable=${JSON.stringify(variable)}][data-state=${JSON.stringify(state)}]`);
  cell = (row, column, area = '.dock') => this.page.locator(`${area} [data-cell="${row},${column}"]`);
  tab = (name) => this.page.getByRole('tab', { name }).click();

  async expectChance(variable, state, expected, digits = 9) {
    await expect
      .poll(async () => Number((await this.bar(variable, state).getAttribute('data-probability')) ?? NaN))
      .toBeCloseTo(expected, digits);
  }

  async bars() {
    await this.settled();
    const entries = await this.page
      .locator('[data-variable]')
      .evaluateAll((bars) =>
        bars.map(({ dataset }) => [`${dataset.variable} = ${dataset.state}`, Number(dataset.probability).toFixed(11)]),
      );
    return Object.fromEntries(entries);
  }

  async menu(...names) {
    await this.button(names[0]).click();
    await this.pick(...names.slice(1));
  }

  async pick(...names) {
    for (const name of names)
      await this.page
        .getByRole('menuitem', { name, exact: true })
        .or(this.page.getByRole('menuitemcheckbox', { name, exact: true }))
        .click();
    await expect(this.page.getByRole('menu')).toHaveCount(0);
  }

  async choose(picker, option) {
    await this.button(picker).click();
    await this.page.getByRole('option', { name: option, exact: true }).and(this.page.locator('[cmdk-item]')).click();
  }

  async newModel() {
    await this.menu('File', 'New model');
    await expect(this.page.getByText('An empty canvas')).toBeVisible();
  }

  async example(title) {
    await this.menu('File', 'Examples…');
    await this.page.getByRole('dialog').getByRole('button', { name: title }).click();
    await this.opened(new RegExp(title));
  }

  /** Takes file names with their contents. */
  async open(files, modelName) {
    await this.page.getByLabel('Open files').setInputFiles(
      Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: 'application/octet-stream',
        buffer: Buffer.from(content),
      })),
    );
    if (modelName) await this.opened(modelName);
  }

  /** A model is drawn in a task of its own, which can come after its first answer. */
  async opened(name) {
    await expect(this.field('Model name')).toHaveValue(name);
    await this.page.locator('.react-flow__node, .data-view').first().waitFor();
    await this.settled();
  }

  async download(act) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), act()]);
    return readFileSync(await download.path());
  }

  export = (what) => this.download(() => this.menu('File', 'Export', what));

  async type(name, text) {
    await this.field(name).fill(text);
    await this.page.keyboard.press('Enter');
  }

  async drag(from, to) {
    const pointOf = async (place) => {
      const box = 'x' in place ? { ...place, width: 0, height: 0 } : await place.boundingBox();
      return [box.x + box.width / 2, box.y + box.height / 2];
    };
    await this.page.mouse.move(...(await pointOf(from)));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await pointOf(to)), { steps: 8 });
    await this.page.mouse.up();
  }

  async draw(shape, at, name) {
    await this.drag(this.button(shape, this.page.getByRole('toolbar')), at);
    await expect(this.field('New name')).toBeFocused();
    await this.page.keyboard.type(`${name}\n`);
  }

  connect = (from, to) => this.drag(this.node(from).locator('.port.source'), this.title(to));

  /** Types into a grid from its first cell on, with Tab between cells. */
  async fillGrid(texts, area = '.dock') {
    await this.cell(0, 0, area).click();
    for (const text of texts) await this.page.keyboard.type(text).then(() => this.page.keyboard.press('Tab'));
  }

  gridTexts = (area = '.dock') => this.page.locator(`${area} [data-cell]`);

  async saved() {
    await expect(this.page.locator('[data-saving]')).toHaveAttribute('data-saving', 'saved');
  }
}

/** Every test also fails on an uncaught error, a breach of the security policy, or a request to another host. */
export const test = base.extend({
  editor: async ({ page, context }, use) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()));
    context.on(
      'request',
      (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || faults.push(request.url()),
    );
    await use(await new Editor(page).visit());
    expect(faults).toEqual([]);
  },
});
