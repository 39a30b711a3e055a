import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../tools/browsers.mjs';
import { scratch } from '../helpers/cli.js';

const browser = await launchChromium();
afterAll(() => browser.close());

/** Opens the text as a file, offline. The test fails if the page logs anything or asks for anything else. */
export async function open(text, { hash = '', width = 1280 } = {}) {
  const file = scratch()('page.html');
  writeFileSync(file, text);
  const { href } = pathToFileURL(file);
  const page = await browser.newPage({ viewport: { width, height: 900 }, offline: true });
  page.setDefaultTimeout(20_000);
  const trouble = [];
  page.on('console', (message) => trouble.push(message.text()));
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on('request', (request) => request.url().startsWith(href) || trouble.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(href + hash);
  return page;
}

/** With SCREENSHOTS set to a folder, keeps a picture there to look at. */
export async function keepPicture(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}

/** What overlaps or is cut off. */
export function flaws(page) {
  return page.evaluate(() => {
    const found = [];
    const boxOf = (element) => element.getBoundingClientRect();
    if (document.documentElement.scrollWidth > innerWidth) found.push('the page scrolls sideways');
    for (const part of document.querySelectorAll('.card, .step, .player, .legend, .facts, .network, .chart')) {
      if (part.scrollWidth > part.clientWidth + 1) found.push(`${part.className} overflows`);
    }
    for (const svg of document.querySelectorAll('svg')) {
      const parts = [...svg.querySelectorAll('.node, text:not(.node text)')].map((part) => [
        part.textContent,
        boxOf(part),
      ]);
      const frame = boxOf(svg);
      for (const [i, [text, a]] of parts.entries()) {
        const margins = [a.left - frame.left, frame.right - a.right, a.top - frame.top, frame.bottom - a.bottom];
        if (Math.min(...margins) < -1) found.push(`${text} is cut off`);
        for (const [other, b] of parts.slice(0, i)) {
          const shared = [
            Math.min(a.right, b.right) - Math.max(a.left, b.left),
            Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top),
          ];
          if (Math.min(...shared) > 3) found.push(`${text} overlaps ${other}`);
        }
      }
    }
    return found;
  });
}
