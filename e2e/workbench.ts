import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type BrowserContext, type Locator, type Page } from '@playwright/test';
import { decodeLink, encodeLink } from '../src/files/link.js';
import { Host } from './host.js';

export { expect };

export const SITE = `${process.env.FLUXION_URL}/`;

export const HEAT = `title Cooling rod
x in [0, 1]
t in [0, 1]
param D = 0.1 in [0.01, 1] log
u_t = D*u_xx
u = sin(pi*x) at t = 0
u = 0 on boundary
exact u = exp(-D*pi^2*t)*sin(pi*x)
report mass = integral(u)
`;

/** Takes minutes: every one of some 300,000 periods must be resolved. */
export const ENDLESS = `title Endless
x in [0, 1]
t in [0, 1e5]
u_t = u_xx + 100*sin(20*t)
u = 0 at t = 0
u = 0 on boundary
tol 1e-8
`;

export interface Trace {
  name: string;
  x: number[];
  y: number[];
  z?: number[][];
}

/** The page, as a user finds their way about it. */
export class Workbench {
  readonly status: Locator;
  readonly time: Locator;
  readonly editor: Locator;

  constructor(readonly page: Page) {
    this.status = page.getByRole('status', { name: 'Verdict' });
    this.time = page.getByTestId('time');
    this.editor = page.locator('.monaco-editor .view-lines');
  }

  /** Opens the site, or a link to this text. */
  async open(text?: string, site = SITE): Promise<void> {
    await this.page.goto(text === undefined ? site : `${site}#${encodeLink(text)}`);
  }

  button = (name: string | RegExp): Locator => this.page.getByRole('button', { name, exact: true });
  heading = (): Locator => this.page.getByRole('heading', { level: 2 });
  plot = (name: string): Locator => this.page.getByRole('img', { name, exact: true });
  tab = (name: string): Promise<void> => this.page.getByRole('tab', { name, exact: true }).click();
  solved = (): Promise<void> => expect(this.status).toContainText('Within tolerance');

  /** Types over the whole text, or with `End` at its end. */
  async type(text: string, where: 'a' | 'End' = 'a'): Promise<void> {
    await this.editor.click({ position: { x: 2, y: 12 } });
    await this.page.keyboard.press(`ControlOrMeta+${where}`);
    await this.page.keyboard.type(text);
  }

  /** Opens an example from the gallery, by its title. */
  async example(title: string | RegExp): Promise<void> {
    await this.button('Examples').click();
    await this.page.getByRole('dialog').getByRole('button', { name: title }).first().click();
  }

  async link(): Promise<string> {
    await this.button('Share').click();
    const link = await this.page.getByRole('textbox', { name: 'Link' }).inputValue();
    await this.page.keyboard.press('Escape');
    return link;
  }

  /** The whole text; the editor's own elements hold only the lines in view. */
  async text(): Promise<string | undefined> {
    const link = decodeLink(new URL(await this.link()).hash);
    return link.kind === 'problem' ? link.text : undefined;
  }

  /** What Plotly has been given to draw. */
  traces(plot = 'Solution'): Promise<Trace[]> {
    return this.plot(plot).evaluate((element: HTMLElement & { data?: Trace[] }) =>
      (element.data ?? []).map(({ name, x, y, z }) => ({ name, x, y, z })),
    );
  }

  async trace(name: string, plot = 'Solution'): Promise<Trace> {
    await expect.poll(async () => (await this.traces(plot)).map((trace) => trace.name)).toContain(name);
    return (await this.traces(plot)).find((trace) => trace.name === name)!;
  }

  /** The largest distance of the plotted u from a formula. */
  async distanceFrom(formula: (x: number) => number): Promise<number> {
    const { x, y } = await this.trace('u');
    return Math.max(...x.map((point, i) => Math.abs(y[i] - formula(point))));
  }

  async scrubToEnd(): Promise<void> {
    await this.page.getByRole('slider', { name: 'Time' }).press('End');
  }
}

export async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

/** The addresses of the hosts that the running test has set up. */
const HOSTED = new Set<string>();

function watch(context: BrowserContext, faults: string[]): void {
  context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  context.on('weberror', (error) => faults.push(String(error.error())));
  context.on('request', (request) => {
    const url = request.url().replace(/^blob:/, '');
    if (![SITE, 'data:', ...HOSTED].some((start) => url.startsWith(start))) faults.push(`A request to ${url}`);
  });
}

interface Fixtures {
  /** Console errors, uncaught errors and requests to another origin. A test fails if it leaves any. */
  faults: string[];
  bench: Workbench;
  /** In a browser context of its own, which shares no storage with `bench`. */
  stranger: Workbench;
  host: Host;
}

export const test = base.extend<Fixtures>({
  faults: async ({ context }, provide) => {
    const faults: string[] = [];
    watch(context, faults);
    await provide(faults);
    expect(faults).toEqual([]);
  },
  host: async ({ faults: _watching }, provide) => {
    const host = await Host.start();
    HOSTED.add(host.site);
    await provide(host);
    HOSTED.delete(host.site);
    host.stop();
  },
  bench: async ({ page, faults: _watching }, provide) => provide(new Workbench(page)),
  stranger: async ({ browser, faults }, provide) => {
    const context = await browser.newContext();
    watch(context, faults);
    await provide(new Workbench(await context.newPage()));
    await context.close();
  },
});
