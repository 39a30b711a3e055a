// Makes the pictures in docs/images, of the pages that `audit` and `matrix` write. It needs Chromium.
import { fileURLToPath } from 'node:url';
import { audit, matrix, show } from '../dist/src/index.js';
import { auditHtml } from '../dist/src/report/html.js';
import { launchChromium } from '../tools/browsers.mjs';

const WIDTH = 1320;

/** For each picture: its page, and the element with which it ends. */
const PICTURES = {
  audit: async () => [await auditHtml(await audit('risaodv', { seed: 1 })), '.ladder'],
  async report() {
    const report = await matrix([], { nodes: 5 });
    return [await show(report, { format: 'html', schemes: report.results.map(({ protocol }) => protocol) }), '.legend'];
  },
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PICTURES)) {
  const [html, last] = await PICTURES[name]();
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 400 } });
  await page.setContent(html);
  const { y, height } = await page.locator(last).boundingBox();
  const path = fileURLToPath(new URL(`../docs/images/${name}.png`, import.meta.url));
  await page.screenshot({ path, fullPage: true, clip: { x: 0, y: 0, width: WIDTH, height: y + height + 6 } });
  await browser.close();
}
