import { expect, test } from 'vitest';
import { audit } from '../../src/index.js';
import { auditHtml } from '../../src/report/html.js';
import { flaws, keepPicture, open } from './browser.js';
import { HOSTILE } from './samples.js';

const report = await audit('brtcm', { searches: 50, seed: 1 });
const [hostile] = [HOSTILE].flat();
const html = await auditHtml({ ...report, notes: [hostile], claims: [{ ...report.claims[0], says: hostile }] });

test.each([1280, 390])('the page of an audit fits %d pixels, and each finding opens its trace', async (width) => {
  const page = await open(html, { width });
  expect(await page.locator('.finding').count()).toBe(report.findings.filter(({ isAddressed }) => isAddressed).length);
  expect(await page.locator('.claim h3').textContent()).toContain(hostile.slice(0, 10));
  expect(await flaws(page)).toEqual([]);
  await keepPicture(page, `audit-${width}`);
  await page.locator('.watch a').first().click();
  await expect.poll(() => page.locator('h1:visible').innerText()).toContain(`violates ${report.findings[0].property}`);
  await page.keyboard.press('End');
  expect(await page.locator('.cards').innerText()).toContain('route to');
});

test.each([
  ['the link', (page) => page.locator('.crumbs a').click()],
  ['the browser', (page) => page.evaluate(() => history.back())],
])('going back by %s keeps the place, the focus and what was open', async (_, goBack) => {
  const page = await open(html, { width: 390 });
  await page.locator('.more > summary').click();
  const link = page.locator('.more .watch a').first();
  await link.scrollIntoViewIfNeeded();
  const top = await page.evaluate(() => scrollY);
  await link.click();
  await page.locator('.crumbs a').waitFor();
  await goBack(page);
  await link.waitFor();
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(top);
  expect([top > 0, await link.evaluate((element) => element === document.activeElement)]).toEqual([true, true]);
});
