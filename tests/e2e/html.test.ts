import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { LEAKY, ROOT, workspace } from '../support/workspace.ts';

const MARKUP = '<img src=x onerror=alert(1)></pre><script>alert(1)</script>';
let browser;

beforeAll(async () => {
  const executablePath =
    process.env.CHROMIUM ?? spawnSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).stdout.trim();
  if (!executablePath) throw new Error('Put chromium on the PATH, or set CHROMIUM to a browser.');
  browser = await chromium.launch({ executablePath });
});
afterAll(() => browser?.close());

async function report(colorScheme = 'light') {
  const project = workspace({ 'odd"><b>/a.ts': LEAKY.replace('9', `'${MARKUP}'`) });
  fs.cpSync(join(ROOT, 'fixtures/demo'), project.root, { recursive: true });
  await project.run('--format', 'html', '--output', 'report.html');
  const page = await browser.newPage({ colorScheme, offline: true });
  const troubles = [];
  page.on('request', (request) => request.url().endsWith('report.html') || troubles.push(request.url()));
  for (const event of ['console', 'pageerror', 'dialog']) page.on(event, (trouble) => troubles.push(trouble));
  await page.goto(pathToFileURL(project.path('report.html')).href);
  const messages = (await project.json()).flatMap((file) => file.messages);
  const problems = [...new Map(messages.map(({ problem, ruleId }) => [problem, ruleId])).values()];
  return { page, troubles, problems, shown: page.locator('.problem:visible') };
}

it('shows every problem with no network, and keeps source text as text', async () => {
  const { page, troubles, problems, shown } = await report();
  expect(await shown.count()).toBe(problems.length);
  expect(await shown.filter({ hasText: 'odd"><b>' }).textContent()).toContain(MARKUP);
  expect(await page.locator('img, b, main script').count()).toBe(0);
  expect(await page.locator('ol > li mark').count()).toBeGreaterThan(3);
  expect(troubles).toEqual([]);
});

it('is filtered, and shows a repair, by keyboard alone', async () => {
  const { page, problems, shown } = await report();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'ArrowDown');
  const rule = await page.locator('[name=rule]:checked').inputValue();
  const count = problems.filter((ruleId) => ruleId.endsWith(rule)).length;
  expect([await shown.count(), await page.locator('output').innerText()]).toEqual([
    count,
    `${count} of ${problems.length} shown`,
  ]);

  await press('ArrowUp', 'Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Shift+Tab');
  await page.keyboard.type('ONERROR');
  expect(await shown.count()).toBe(1);
  await shown.locator('summary').press('Enter');
  expect(await shown.locator('ins:visible').allInnerTexts()).toContainEqual(expect.stringContaining('clearInterval'));
});

it("is filtered by confidence and severity, and opens a rule's page", async () => {
  const { page, problems, shown } = await report();
  for (const [name, value] of [
    ['confidence', 'medium'],
    ['severity', 'warning'],
  ]) {
    await page.locator(`[name=${name}][value=${value}]`).check();
    expect(await shown.count()).toBeLessThan(problems.length);
    for (const text of await shown.allTextContents()) expect(text).toContain(value);
  }
  await shown.first().locator('summary').click();
  await shown.first().locator('a').click();
  expect(await page.locator('.rule[open] pre').first().isVisible()).toBe(true);
});

it('opens as a list of rows, each of which unfolds into its trace', async () => {
  const { shown } = await report();
  const heightOf = async (row) => (await row.boundingBox()).height;
  for (const row of await shown.all()) expect(await heightOf(row)).toBeLessThan(40);
  await shown.first().locator('summary').click();
  expect(await shown.first().locator('mark:visible').count()).toBeGreaterThan(1);
});

it('begins with a problem on a phone', async () => {
  const { page, shown } = await report();
  await page.setViewportSize({ width: 390, height: 700 });
  await page.reload();
  expect((await shown.first().boundingBox()).y).toBeLessThan(300);
  expect(await page.locator('html').evaluate((root) => root.scrollWidth)).toBe(390);
});

it.each([
  ['light', true],
  ['dark', false],
])('has a %s scheme', async (scheme, isBright) => {
  const { page } = await report(scheme);
  const colours = await page.locator('body').evaluate((body) => {
    const { backgroundColor, color } = body.ownerDocument.defaultView.getComputedStyle(body);
    return [backgroundColor, color];
  });
  expect(colours.map((colour) => Number(/\d+/.exec(colour)) > 128)).toEqual([isBright, !isBright]);
});
