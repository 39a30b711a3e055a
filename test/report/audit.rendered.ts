import { expect, test } from 'vitest';
import { audit } from '../../src/index.js';
import { auditHtml } from '../../src/report/html.js';
import { flaws, keepPicture, open } from './browser.js';
import { HOSTILE } from './samples.js';

const report = await audit('brtcm', { time: 15, seed: 1 });
const html = await auditHtml({ ...report, notes: [HOSTILE].flat() });

test.each([1280, 390])('the page of an audit fits %d pixels, and each finding opens its trace', async (width) => {
  const page = await open(html, { width });
  expect(await page.locator('.finding').count()).toBe(report.findings.length);
  expect(await flaws(page)).toEqual([]);
  await keepPicture(page, `audit-${width}`);
  await page.locator('.needs a').first().click();
  await expect.poll(() => page.locator('h1').innerText()).toContain(`brtcm violates ${report.findings[0].property}`);
  await page.keyboard.press('End');
  expect(await page.locator('.cards').innerText()).toContain('route to');
  await page.locator('.crumbs a').click();
  await expect.poll(() => page.locator('h1').innerText()).toContain('Audit of brtcm');
});
