import type { Locator, Page } from '@playwright/test';
import { expect, expectAccessible, HEAT, test } from './workbench.js';

const ROD = `x in [0, 1]
t in [0, 0.1]
param a = 0.5 in [0, 1]
u_t = u_xx
u = a + x*(1 - x) at t = 0 # the start
u = a on boundary
`;

const SQUARE = `x, y in [0, 1]
t in [0, 0.01]
u_t = lap(u)
u = 0 at t = 0 # cold
dn(u) = 0 on boundary
tol 1e-2
`;

const PLATE = `param r = 0.2 in [0.05, 0.3]
domain polygon((0, 0), (2, 0), (2, 1), (0, 1.5)) - disk(1, 0.5, r) # mine
lap(u) = -1
u = 0 on boundary
tol 1e-2
`;

type Pixel = readonly [number, number];

/** The page's pixel at shares across and up an element. */
async function pixelsIn(element: Locator): Promise<(across: number, up: number) => Pixel> {
  await element.scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await element.boundingBox())!;
  return (across, up) => [x + across * width, y + (1 - up) * height];
}

async function stroke({ mouse }: Page, [first, ...rest]: readonly Pixel[]): Promise<void> {
  await mouse.move(...first);
  await mouse.down();
  for (const pixel of rest) await mouse.move(...pixel);
  await mouse.up();
}

async function touch(page: Page, pixels: readonly Pixel[]): Promise<void> {
  const screen = await page.context().newCDPSession(page);
  for (const [k, [x, y]] of pixels.entries())
    await screen.send('Input.dispatchTouchEvent', {
      type: k === 0 ? 'touchStart' : 'touchMove',
      touchPoints: [{ x, y }],
    });
  // A finger that lifts on the move starts a fling, and Chromium takes the next tap only as stopping that.
  await page.waitForTimeout(200);
  await screen.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
}

async function drag(handle: Locator, across: number, down: number, by = stroke): Promise<void> {
  const [x, y] = (await pixelsIn(handle))(0.5, 0.5);
  await by(
    handle.page(),
    [0, 0.5, 1].map((share) => [x + share * across, y + share * down]),
  );
}

const pen = (page: Page): Locator => page.getByRole('application');
const said = (page: Page): Locator => page.getByRole('status', { name: 'Drawing' });
const wave = (at: (across: number, up: number) => Pixel): Pixel[] =>
  Array.from({ length: 17 }, (_, k) => at(0.01 + (0.98 * k) / 16, 0.5 + 0.35 * Math.sin((Math.PI * k) / 8)));

test('a sketch becomes a formula that meets the ends, by pointer or keys, and is one step to undo', async ({
  bench,
  page,
}) => {
  await bench.open(ROD);
  await expect(bench.editor).toBeVisible();
  await bench.button('Draw').click();
  await stroke(page, wave(await pixelsIn(pen(page))));
  await expect(bench.editor).toContainText('sin(2*pi*x)');
  const sketched = await bench.text();
  expect(sketched?.replace(/u = a [-+] .* at t/, 'u = a + x*(1 - x) at t')).toBe(ROD);
  await bench.solved();
  await expect(page.getByText('inconsistent')).toHaveCount(0);
  await expectAccessible(page);

  await pen(page).click();
  await expect(said(page)).toContainText('move sideways');
  for (const key of ['Enter', 'Shift+ArrowRight', 'Shift+ArrowUp', 'Shift+ArrowRight', 'Shift+ArrowRight', 'Enter'])
    await pen(page).press(key);
  expect(await bench.text()).not.toBe(sketched);
  await pen(page).press('ControlOrMeta+z');
  expect(await bench.text()).toBe(sketched);
  await pen(page).press('ControlOrMeta+z');
  expect(await bench.text()).toBe(ROD);
});

test('mesh points are dragged, added and removed, and an end is given a condition', async ({ bench, page }) => {
  await bench.open(`${ROD}mesh 4 # coarse\n`);
  await bench.button('Draw').click();
  await bench.button('Mesh points').click();
  const at = await pixelsIn(pen(page));
  await drag(bench.button('Point 2 at 0.25'), at(0.1, 0)[0] - at(0.25, 0)[0], 0);
  await expect(bench.editor).toContainText('mesh x = [0, 0.1, 0.5, 0.75, 1] # coarse');
  await page.mouse.click(...at(0.9, 0.6));
  await bench.button('Point 3 at 0.5').dblclick();
  await bench.button('Point 3 at 0.75').press('ArrowLeft');
  await expect(bench.editor).toContainText('mesh x = [0, 0.1, 0.74, 0.9, 1]');
  await page.keyboard.press('Delete');
  await page.keyboard.press('Enter');
  await expect(bench.editor).toContainText('mesh x = [0, 0.1, 0.5, 0.9, 1]');
  await bench.button('Point 1 at 0').press('Delete');
  await expect(said(page)).toContainText('must reach both ends');

  await bench.button('Conditions').click();
  await page.mouse.click(...at(0.99, 0.5));
  await expect(page.getByRole('region', { name: 'Draw' })).toContainText('Now: u = a on boundary');
  await page.keyboard.type('b\n');
  await expect(said(page)).toContainText('b is not defined');
  await page.getByRole('textbox', { name: 'Formula of the condition' }).fill('a + t');
  await page.keyboard.press('Enter');
  await expect(bench.editor).toContainText('u = a + t at x = 1');
  await bench.solved();
});

test('bumps are dropped, moved and removed, and a side of a box is given a condition', async ({ bench, page }) => {
  await bench.open(SQUARE);
  await bench.button('Draw').click();
  await pen(page).press('Enter');
  await expect(bench.editor).toContainText('u = exp(-((x - 0.5)^2 + (y - 0.5)^2)/0.1^2)');
  const at = await pixelsIn(pen(page));
  await page.mouse.click(...at(0.02, 0.5));
  await expect(said(page)).toContainText('outside the domain');
  await page.mouse.click(...at(0.3, 0.7));
  await drag(bench.button('Bump 1 at 0.5, 0.5'), 30, 0);
  await expect(bench.button(/^Bump 1 at 0\.[67]\d*, 0.5$/)).toBeVisible();
  await bench.solved();
  await expectAccessible(page);
  await bench.button('Remove bump').click();
  await bench.button(/^Bump 1 at 0\.2/).press('Delete');
  expect(await bench.text()).toBe(SQUARE);

  await bench.button('Shape').click();
  await expect(page.getByRole('region', { name: 'Draw' })).toContainText('This box is given by its intervals');
  await bench.button('Conditions').click();
  await page.getByRole('combobox', { name: 'Side' }).selectOption('top');
  await page.getByRole('combobox', { name: 'Kind of condition' }).selectOption('Cooling');
  await page.getByRole('textbox', { name: 'Formula of the condition' }).fill('2');
  await bench.button('Set').click();
  await expect(bench.editor).toContainText('dn(u) = -2*u on top');
  await bench.solved();
});

test('corners, centres and rims move, and the conditions given to sides go with them', async ({ bench, page }) => {
  await bench.open(PLATE);
  await expect(bench.editor).toBeVisible();
  await bench.button('Draw').click();
  await drag(bench.button('disk: rim at 1.2'), 40, 0);
  await expect(bench.editor).toContainText('param r = 0.3 in');
  await expect(said(page)).toContainText('the end of its slider');
  for (let k = 0; k < 2; k++) await bench.button(/^disk: centre/).press('ArrowLeft');
  await expect(bench.editor).toContainText('disk(0.9, 0.5, r) # mine');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(bench.button('disk: centre at 1, 0.5')).toBeVisible();
  await bench.solved();

  const middleOf = async (name: string) => (await pixelsIn(bench.button(name)))(0.5, 0.5);
  const [a, b] = [await middleOf('polygon: corner 3 at 2, 1'), await middleOf('polygon: corner 4 at 0, 1.5')];
  await bench.button('Conditions').click();
  const sides = page.getByRole('combobox', { name: 'Side' });
  await page.mouse.click(...(await pixelsIn(bench.plot('The domain to draw on')))(0.5, 0.75));
  await expect(sides).toHaveValue('(2, 1) to (0, 1.5)');
  await page.keyboard.type('7\n');
  await sides.selectOption('hole');
  await page.getByRole('combobox', { name: 'Kind of condition' }).selectOption('Outward slope');
  await page.getByRole('textbox', { name: 'Formula of the condition' }).fill('0');
  await bench.button('Set').click();
  await bench.button('Shape').click();
  await drag(bench.button('polygon: corner 3 at 2, 1'), 0, b[1] - a[1]);
  expect(await bench.text()).toBe(
    PLATE.replace('0.2 in', '0.3 in')
      .replace('(2, 1)', '(2, 1.5)')
      .replace('r) #', 'r) as hole #')
      .replace('tol', 'u = 7 on top\ndn(u) = 0 on hole\ntol'),
  );
  await bench.solved();
  await bench.button('Initial value').click();
  await expect(page.getByRole('region', { name: 'Draw' })).toContainText('A steady problem has no initial value');
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true });

  test('a finger sketches, drags and taps, and the panel undoes', async ({ bench, page }) => {
    const text = page.getByRole('textbox', { name: 'Problem text' });
    await bench.open(HEAT);
    await bench.solved();
    await bench.button('Draw').tap();
    await touch(page, wave(await pixelsIn(pen(page))));
    await expect(text).toHaveValue(/sin\(2\*pi\*x\).* at t = 0\nu = 0 on boundary\n# exact u/);
    await bench.button('Undo the last gesture').tap();
    await expect(text).toHaveValue(HEAT);

    await bench.button('Mesh points').tap();
    await drag(bench.button('Point 6 at 0.5'), 20, 0, touch);
    await expect(text).toHaveValue(/0.4, 0.5\d+, 0.6/);
    await bench.button('Remove point').tap();
    await expect(text).toHaveValue(/0.4, 0.6/);
    await page.touchscreen.tap(...(await pixelsIn(pen(page)))(0.25, 0.6));
    await expect(text).toHaveValue(/0.2, 0.2\d+, 0.3/);
    await bench.button('Conditions').tap();
    await page.touchscreen.tap(...(await pixelsIn(bench.plot('Initial value of u')))(0.98, 0.5));
    await page.getByRole('combobox', { name: 'Kind of condition' }).selectOption('Outward slope');
    await bench.button('Set').tap();
    await expect(text).toHaveValue(/dn\(u\) = 0 at x = 1/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});
