import { expect, test } from 'vitest';
import { diff } from '../../src/index.js';
import { diffHtml } from '../../src/report/html.js';
import { flaws, keepPicture, open } from './browser.js';
import { HOSTILE } from './samples.js';

const report = await diff('hardened', 'hardened', { set: { 'new.signedReplies': false }, searches: 20 });
const html = await diffHtml({ ...report, old: [HOSTILE].flat()[0] });

test.each([1280, 390])('the page of a diff fits %d pixels, and plays the run of each version', async (width) => {
  const page = await open(html, { width });
  expect(await flaws(page)).toEqual([]);
  await keepPicture(page, `diff-${width}`);
  for (const [i, title] of ['a run of hardened', `hardened violates ${report.opened[0].property}`].entries()) {
    await page.locator('.exhibit th a').nth(i).click();
    await expect.poll(() => page.locator('h1:visible').innerText()).toContain(title);
    await page.locator('.crumbs a').click();
  }
});
